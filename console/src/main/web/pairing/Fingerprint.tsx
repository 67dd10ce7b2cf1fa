/** Large and evenly spaced, to be read aloud or compared with a front panel. */
export function Fingerprint({ label, value }: { label: string; value: string | null }) {
  if (!value) return null;
  return (
    <p class="fingerprint">
      <span class="label">{label}</span>
      <code>{value}</code>
    </p>
  );
}
