import { path, post } from "../api/http";
import { ConfirmButton } from "../ui/Dialog";

export function Revoke({ id }: { id: string }) {
  return (
    <ConfirmButton
      label="Revoke"
      question={`Revoke ${id}?`}
      needs="admin"
      typed={id}
      run={() => post(path`/pair/revoke/${id}`)}
    >
      Its fragments are refused at once and it leaves the cluster. It cannot pair again until you allow it.
    </ConfirmButton>
  );
}
