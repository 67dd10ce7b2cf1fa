import { useState } from "preact/hooks";
import { useNowMs } from "../state/clock";
import { acknowledge, awaitsAcknowledgement, type Notice, notices } from "../state/notices";
import { useStore } from "../state/store";
import { Dialog } from "../ui/Dialog";
import { age } from "../ui/format";
import { Icon } from "../ui/Icon";
import { Empty } from "../ui/parts";

const MAX_TOASTS = 4;

const sentence = ({ text, count }: Notice) => (count > 1 ? `${text} (×${count})` : text);

export function Toasts() {
  const showing = useStore(notices).filter((notice) => notice.showing);
  return (
    <div class="toasts" role="log" aria-label="New notices">
      {showing
        .slice(0, MAX_TOASTS)
        .reverse()
        .map((notice) => (
          <div key={notice.id} class={`notice ${notice.severity}`}>
            {sentence(notice)}
            {awaitsAcknowledgement(notice) && (
              <button type="button" class="acknowledge" onClick={() => acknowledge(notice.id)}>
                Acknowledge
              </button>
            )}
          </div>
        ))}
    </div>
  );
}

export function Bell() {
  const alarms = useStore(notices).filter(awaitsAcknowledgement).length;
  const [open, setOpen] = useState(false);
  return (
    <>
      <button type="button" class="icon-button" title="Notices" aria-label="Notices" onClick={() => setOpen(true)}>
        <Icon name="bell" />
        {alarms > 0 && <span class="count critical">{alarms}</span>}
      </button>
      {open && <NoticeList onClose={() => setOpen(false)} />}
    </>
  );
}

function NoticeList({ onClose }: { onClose: () => void }) {
  const list = useStore(notices);
  const nowMs = useNowMs();
  const alarms = list.filter(awaitsAcknowledgement);
  const acknowledgeAll = () => {
    for (const alarm of alarms) acknowledge(alarm.id);
  };
  return (
    <Dialog title="Notices" onClose={onClose}>
      <div class="stack">
        <div class="row">
          <button type="button" onClick={onClose}>
            Close
          </button>
          <button type="button" disabled={alarms.length === 0} onClick={acknowledgeAll}>
            Acknowledge all
          </button>
        </div>
        {list.length === 0 && <Empty title="Nothing yet">Changes of relays, roles and gateways appear here.</Empty>}
        {list.map((notice) => (
          <div key={notice.id} class={`notice ${notice.severity}`}>
            {sentence(notice)}
            <time>{age(nowMs - notice.atMs)} ago</time>
          </div>
        ))}
      </div>
    </Dialog>
  );
}
