import { useSection } from "../live/sections";
import "./setup.css";

/** Leads to Set-up from the other pages: while a node of the mesh needs fixing, and on a node that is still new. */
export function SetupNotice() {
  const role = useSection("role");
  const key = useSection("tuning")?.key_fingerprint;
  const hasOwnBanner = (useSection("problems")?.problems.length ?? 0) > 0;
  const failures = (useSection("health")?.members ?? [])
    .filter((member) => member.reachable && !(hasOwnBanner && member.device_id === role?.device_id))
    .flatMap(({ device_id: id, figures }) =>
      (figures?.checkup?.findings ?? []).filter(({ failure }) => failure).map(({ text }) => `${id}: ${text}`),
    );
  const isNew = role?.role === "direct" && key === null;
  if (!isNew && failures.length === 0) return null;
  return (
    <a class={`setup-notice ${isNew ? "info" : "critical"}`} href="#setup">
      <span>{isNew ? "This node is not set up yet." : failures[0]}</span>
      <strong>{isNew ? "Open the guide" : failures.length > 1 ? `See all ${failures.length}` : "How to fix it"}</strong>
    </a>
  );
}
