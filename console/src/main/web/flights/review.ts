import type { Answer } from "../api/types";

export type FlightSummary = Answer<"GET /flights">["flights"][number];
export type Review = Answer<"GET /flights/{id}">;
export type Clip = Review["clips"][number];

/** The last item at or before that time, of a list in order of time. */
export function latestAt<Item extends { at_ms: number }>(items: readonly Item[], atMs: number): Item | undefined {
  return items.findLast((item) => item.at_ms <= atMs);
}

/** Where a moment of the flight is in its recordings; null if it was not recorded. */
export function placeInRecording(clips: readonly Clip[], atMs: number): { file: string; seconds: number } | null {
  const clip = latestAt(clips, atMs);
  return clip && atMs <= clip.until_ms
    ? { file: clip.file, seconds: (clip.offset_ms + atMs - clip.at_ms) / 1000 }
    : null;
}

/** Groups a timeline's samples into equal spans of time, for drawing. */
export class Spans {
  readonly count: number;
  private readonly sent: number[];

  constructor(
    private readonly timeline: Review["timeline"],
    private readonly durationMs: number,
    atMost: number,
  ) {
    this.count = atMost;
    const lost = this.sums(timeline.lost);
    this.sent = this.sums(timeline.delivered).map((delivered, span) => delivered + (lost[span] ?? 0));
  }

  /** A column's share of what the drone sent in each span; 0 where nothing came. */
  shares(column: readonly number[]): number[] {
    return this.sums(column).map((sum, span) => Math.min(1, sum / Math.max(1, this.sent[span] ?? 0)));
  }

  /** A sample counts in every span that it covers, so that a short flight has no holes. */
  private sums(column: readonly number[]): number[] {
    const sums = new Array<number>(this.count).fill(0);
    const spanOf = (ms: number) => Math.min(this.count, Math.floor((ms * this.count) / Math.max(1, this.durationMs)));
    let from = 0;
    this.timeline.at_ms.forEach((atMs, sample) => {
      const until = spanOf(atMs);
      for (let span = Math.min(from, this.count - 1); span < Math.min(this.count, Math.max(until, from + 1)); span++) {
        sums[span] = (sums[span] ?? 0) + (column[sample] ?? 0);
      }
      from = until;
    });
    return sums;
  }
}
