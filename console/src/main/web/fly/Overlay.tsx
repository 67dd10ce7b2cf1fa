import type { ComponentChildren } from "preact";
import { useAlerts } from "../alerts/AlertList";
import type { Telemetry } from "../api/types";
import { course, positionOf } from "../map/geo";
import { isFresh } from "../map/Telemetry";
import { age, fixed, UNKNOWN } from "../ui/format";
import { climb, distance, height, type Quantity, speed, type Units } from "../ui/units";
import { useFastTelemetry, useLinkMargin } from "./readings";

const FIX_NAMES = ["None", "No fix", "2D", "3D", "DGPS", "RTK float", "RTK"];
const LADDER_DEGREES = [-40, -30, -20, -10, 10, 20, 30, 40];
const UNITS_PER_DEGREE = 2;

/** Old figures stay, greyed and with their age: the last known place is what finds a lost drone. */
export function Overlay({ units, cutOff }: { units: Units; cutOff: boolean }) {
  const telemetry = useFastTelemetry();
  const margin = useLinkMargin();
  const alerts = useAlerts();
  const toneOf = (kind: string) => alerts.find((alert) => alert.active && alert.kind === kind)?.severity;
  const fresh = isFresh(telemetry) && !cutOff;
  const { position, attitude, battery, flight, gps } = telemetry ?? {};
  const link = (
    <Gauge
      label="Link margin"
      value={margin && !cutOff ? [fixed(margin.spare, 1), `of ${margin.parity}`] : [UNKNOWN, ""]}
      tone={toneOf("video_lost") ?? toneOf("margin_thin")}
    />
  );
  if (telemetry?.age_ms == null) {
    return (
      <div class="overlay">
        <div class="overlay-top">
          <Gauge label="Drone" value={["No telemetry", ""]} />
          {link}
        </div>
      </div>
    );
  }
  return (
    <div class={fresh ? "overlay" : "overlay old"}>
      <div class="overlay-top">
        <Gauge
          label={fresh ? (flight?.armed ? "Armed" : "Disarmed") : cutOff ? "Old" : `${age(telemetry.age_ms)} old`}
          value={[flight?.mode ?? UNKNOWN, ""]}
          tone={fresh ? toneOf("failsafe") : "critical"}
        />
        <Gauge
          label={`GPS ${gps ? (FIX_NAMES[gps.fix_type] ?? "3D") : ""}`}
          value={[fixed(gps?.satellites), "sats"]}
          tone={toneOf("gps_lost")}
        />
        {link}
        <Gauge
          label={`Battery ${fixed(battery?.voltage_v, 1)} V`}
          value={[fixed(battery?.remaining_percent), "%"]}
          tone={toneOf("battery_low")}
        />
      </div>
      <div class="overlay-speed">
        <Gauge label="Speed" value={speed(position?.ground_speed_mps, units)} />
      </div>
      {fresh && attitude && <Horizon roll={attitude.roll_deg} pitch={attitude.pitch_deg} />}
      <div class="overlay-height">
        <Gauge label="Height" value={height(position?.relative_alt_m, units)} />
        <Gauge label="Climb" value={climb(position?.climb_mps, units)} />
      </div>
      <div class="overlay-bottom">
        <Home telemetry={telemetry} units={units} />
        {!fresh && position && (
          <Gauge label="Last position" value={[`${position.lat_deg.toFixed(5)}, ${position.lon_deg.toFixed(5)}`, ""]} />
        )}
      </div>
    </div>
  );
}

function Gauge(props: { label: string; value: Quantity; tone?: string; children?: ComponentChildren }) {
  const [figure, unit] = props.value;
  return (
    <dl class={`gauge ${props.tone ?? ""}`}>
      <dt>{props.label}</dt>
      <dd>
        {props.children}
        {figure} <small>{unit}</small>
      </dd>
    </dl>
  );
}

/** The arrow points up when the drone's nose points home. */
function Home({ telemetry: { position, home, attitude }, units }: { telemetry: Telemetry; units: Units }) {
  const way = position && home && course(positionOf(position), positionOf(home));
  const headingDeg = position?.heading_deg ?? attitude?.yaw_deg;
  return (
    <>
      <Gauge label="Home" value={distance(way?.metres, units)}>
        {way && headingDeg != null && (
          <span
            class="home-arrow"
            role="img"
            aria-label={`Home bears ${fixed(way.bearingDeg)}°`}
            style={{ rotate: `${way.bearingDeg - headingDeg}deg` }}
          />
        )}
      </Gauge>
      <Gauge label="Heading" value={[headingDeg == null ? UNKNOWN : `${Math.round(headingDeg + 360) % 360}°`, ""]} />
    </>
  );
}

function Horizon({ roll, pitch }: { roll: number; pitch: number }) {
  return (
    <svg
      class="ladder"
      viewBox="-80 -50 160 100"
      role="img"
      aria-label={`Roll ${fixed(roll)}°, pitch ${fixed(pitch)}°`}
    >
      <g transform={`rotate(${-roll}) translate(0 ${pitch * UNITS_PER_DEGREE})`}>
        <path d="M-72 0H-16M16 0H72" />
        {LADDER_DEGREES.map((degrees) => (
          <g key={degrees} transform={`translate(0 ${-degrees * UNITS_PER_DEGREE})`}>
            <path d="M-28 0H-16M16 0H28" stroke-dasharray={degrees < 0 ? "2 2" : undefined} />
            <text x={31} y={1.6}>
              {degrees}
            </text>
          </g>
        ))}
      </g>
      <path class="nose" d="M-12 0H-5L0 4L5 0H12" />
    </svg>
  );
}
