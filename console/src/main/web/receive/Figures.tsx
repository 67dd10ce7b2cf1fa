import type { Stream } from "../api/reports";
import { useStore } from "../state/store";
import { Chart } from "../ui/Chart";
import { fixed, percent } from "../ui/format";
import { Badge, Card } from "../ui/parts";
import { history, lines } from "./history";
import { type Rates, saving } from "./trend";

const hundredths = (share: number | null) => (share === null ? null : share * 100);

/** What the relays add: the video delivered, beside what this node would have had by itself. */
export function Comparison({ stream, radios, relays }: { stream: Stream; radios: number; relays: boolean }) {
  const samples = useStore(history);
  const rates = samples.at(-1)?.rates;
  const alone = radios === 1 ? "This radio alone" : "These radios alone";
  const delivered = (at: Rates) => hundredths(at.delivered);
  const deliveredAlone = (at: Rates) => hundredths(at.deliveredAlone);
  const state = <Badge tone={stream.up ? "good" : "critical"}>{stream.up ? "Receiving" : "No signal"}</Badge>;
  return (
    <Card title="Video delivered" class="comparison" aside={state}>
      <dl>
        <Share label={relays ? "With relays" : alone} share={rates?.delivered} colour="good" />
        {relays && <Share label={alone} share={rates?.deliveredAlone} colour="source-0" />}
      </dl>
      <Chart
        label="The share of the video that was delivered, over the last minutes"
        data={relays ? lines(samples, delivered, deliveredAlone) : lines(samples, delivered)}
        colours={relays ? ["good", "source-0"] : ["good"]}
        atLeast={100}
        unit="%"
      />
    </Card>
  );
}

function Share({ label, share, colour }: { label: string; share: number | null | undefined; colour: string }) {
  return (
    <div style={{ color: `var(--${colour})` }}>
      <dt>{label}</dt>
      <dd>
        {percent(share, 1)}
        <small> %</small>
      </dd>
    </div>
  );
}

function meshTotal(rates: Rates) {
  const relays = [...rates.relays.values()];
  return {
    kbps: relays.reduce((sum, relay) => sum + relay.kbps, 0),
    kbpsIfAll: relays.reduce((sum, relay) => sum + relay.kbpsIfAll, 0),
  };
}

export function Tiles({ stream, relays }: { stream: Stream; relays: boolean }) {
  const rates = useStore(history).at(-1)?.rates;
  const total = (count: number) => `${fixed(count)} in all`;
  const saved = rates ? saving(meshTotal(rates)) : null;
  return (
    <dl class="tiles">
      <Tile
        label="Output"
        unit="kbit/s"
        note={stream.k > 0 ? `FEC ${stream.k} of ${stream.n}` : "No FEC known"}
        pick={(at) => at.kbps}
      />
      <Tile label="After dedup" unit="/s" note={total(stream.fragments_after_dedup)} pick={(at) => at.afterDedup} />
      <Tile label="Delay added" unit="ms" note="arrival to output" digits={1} pick={(at) => at.delayMs} />
      <Tile label="Repaired" unit="/s" note={total(stream.fec_repaired)} digits={1} pick={(at) => at.repaired} />
      <Tile label="Lost" unit="/s" note={total(stream.lost)} digits={1} colour="critical" pick={(at) => at.lost} />
      {relays && (
        <Tile
          label="On the mesh"
          unit="kbit/s"
          note={`${percent(saved)} % saved against all`}
          pick={(at) => meshTotal(at).kbps}
        />
      )}
    </dl>
  );
}

interface TileProps {
  label: string;
  unit: string;
  note: string;
  digits?: number;
  colour?: string;
  pick: (rates: Rates) => number;
}

function Tile({ label, unit, note, digits = 0, colour = "muted", pick }: TileProps) {
  const samples = useStore(history);
  const rates = samples.at(-1)?.rates;
  const value = rates ? pick(rates) : null;
  return (
    <div class={`card tile ${colour === "critical" && value ? "alarm" : ""}`}>
      <dt>{label}</dt>
      <dd class="reading">
        {fixed(value, digits)} <small>{unit}</small>
      </dd>
      <dd class="hint">{note}</dd>
      <dd class="spark">
        <Chart label={`${label} over the last minutes`} data={lines(samples, pick)} colours={[colour]} atLeast={10} />
      </dd>
    </div>
  );
}
