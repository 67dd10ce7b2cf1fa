import { Connection } from "./connection";
import { EventNotices } from "./events";
import { applySections } from "./sections";
import { TRANSPORTS } from "./transports";

const events = new EventNotices();

/** The page's one connection to its node. */
export const connection = new Connection(TRANSPORTS, (frame) => {
  applySections(frame);
  events.accept(frame);
});
