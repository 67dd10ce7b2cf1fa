import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Role } from "../api/session";
import { Field, Form, useRefusal } from "./forms";

/** Modal while it is rendered. The browser traps the focus, and gives it back afterwards. */
export function Dialog(props: { title: string; onClose: () => void; children: ComponentChildren }) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => element?.close();
  }, []);
  return (
    <dialog ref={dialog} aria-label={props.title} onClose={props.onClose}>
      <h1>{props.title}</h1>
      {props.children}
    </dialog>
  );
}

interface ConfirmProps {
  label: string;
  question: string;
  /** What will follow from it. */
  children: ComponentChildren;
  needs: Role;
  /** A name that must be typed before it goes ahead. */
  typed?: string;
  run: () => Promise<unknown>;
}

/** A button for what is hard to undo. */
export function ConfirmButton(props: ConfirmProps) {
  const [asking, setAsking] = useState(false);
  const refusal = useRefusal(props.needs);
  return (
    <>
      <button type="button" class="danger" disabled={!!refusal} title={refusal} onClick={() => setAsking(true)}>
        {props.label}
      </button>
      {asking && <Confirm {...props} onClose={() => setAsking(false)} />}
    </>
  );
}

export function Confirm({
  label,
  question,
  children,
  needs,
  typed,
  run,
  onClose,
}: ConfirmProps & { onClose: () => void }) {
  const [text, setText] = useState("");
  const ready = typed === undefined || text.trim() === typed;
  return (
    <Dialog title={question} onClose={onClose}>
      <Form submit={label} needs={needs} ready={ready} onCancel={onClose} run={() => run().then(onClose)}>
        <p>{children}</p>
        {typed !== undefined && (
          <div class="wide">
            <Field
              label="Type the device id to confirm"
              name="confirm"
              onInput={(event) => setText(event.currentTarget.value)}
            />
          </div>
        )}
      </Form>
    </Dialog>
  );
}
