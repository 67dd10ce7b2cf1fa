import type { Member, Route } from "../api/types";
import { useSection } from "../live/sections";
import { colourOf } from "../state/colours";
import { Card } from "../ui/parts";
import { tqColour } from "./quality";

const WIDTH = 440;
const HEIGHT = 290;
const CENTRE = { x: WIDTH / 2, y: HEIGHT / 2 };
const LONGEST_LABEL = 16;

interface Placed {
  member: Member;
  x: number;
  y: number;
  route: Route | undefined;
}

/** This node in the middle. Each other one hangs from the neighbour through which it is reached. */
export function Topology() {
  const self = useSection("role")?.device_id;
  const members = useSection("health")?.members ?? [];
  const routes = useSection("routes")?.routes ?? [];
  const neighbors = useSection("neighbors")?.neighbors ?? [];
  const gateway = useSection("gateways")?.gateways.find(({ selected }) => selected)?.device_id;
  const me = members.find((member) => member.device_id === self);
  const others = members.filter((member) => member !== me);
  const placed = others.map((member, index): Placed => {
    const angle = Math.PI * ((2 * index) / others.length - 5 / 6);
    const route = routes.find(({ device_id }) => device_id === member.device_id);
    return { member, route, x: CENTRE.x + 168 * Math.cos(angle), y: CENTRE.y + 96 * Math.sin(angle) };
  });
  const parent = ({ member, route }: Placed) => {
    const hop = neighbors.find(({ mac }) => mac === route?.next_hop)?.device_id;
    return placed.find((other) => other.member !== member && other.member.device_id === hop) ?? CENTRE;
  };
  const reachable = others.filter((member) => member.reachable).length;
  const crowded = others.length > 10;
  return (
    <Card title="Topology" aside={<span class="hint">TQ of each path, up to 255</span>}>
      <svg
        class="topology"
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="img"
        aria-label={`${self} reaches ${reachable} of ${others.length} other nodes`}
      >
        <ellipse class="orbit" cx={CENTRE.x} cy={CENTRE.y} rx={168} ry={96} />
        {placed.map((node) => (
          <Edge key={node.member.device_id} from={parent(node)} to={node} labelled={!crowded} />
        ))}
        {[...placed, ...(me ? [{ member: me, ...CENTRE }] : [])].map(({ member, x, y }) => (
          <Vertex
            key={member.device_id}
            member={member}
            x={x}
            y={y}
            small={crowded && member !== me}
            gateway={member.device_id === gateway}
          />
        ))}
      </svg>
    </Card>
  );
}

function Edge({ from, to, labelled }: { from: { x: number; y: number }; to: Placed; labelled: boolean }) {
  const tq = to.member.reachable ? to.route?.tq : undefined;
  const known = tq === undefined ? "plain" : tqColour(tq);
  return (
    <g class={`edge ${to.member.reachable ? known : "critical broken"}`}>
      <line x1={from.x} y1={from.y} x2={to.x} y2={to.y} />
      {labelled && tq !== undefined && (
        <g transform={`translate(${(from.x + to.x) / 2} ${(from.y + to.y) / 2})`}>
          <rect x={-16} y={-9} width={32} height={18} rx={9} />
          <text y={4}>{tq}</text>
        </g>
      )}
    </g>
  );
}

function Vertex({
  member,
  x,
  y,
  small,
  gateway,
}: {
  member: Member;
  x: number;
  y: number;
  small: boolean;
  gateway: boolean;
}) {
  const { device_id: id, role, reachable } = member;
  const label = id.length > LONGEST_LABEL ? `…${id.slice(1 - LONGEST_LABEL)}` : id;
  const note = reachable ? gateway && "gateway" : "unreachable";
  return (
    <g
      class={reachable ? "vertex" : "vertex lost"}
      transform={`translate(${x} ${y})`}
      style={{ color: `var(--${colourOf(id)})` }}
    >
      <title>{id}</title>
      <circle r={small ? 5 : 18} />
      {!small && (
        <>
          <text class="role" y={4}>
            {{ direct: "Dir", relay: "Rly", receiver: "Rx" }[role]}
          </text>
          <text class="name" y={y <= CENTRE.y ? -26 : 33}>
            {label}
          </text>
          <text class="note" y={y <= CENTRE.y ? -40 : 45}>
            {note}
          </text>
        </>
      )}
    </g>
  );
}
