import { API, get } from "../api/http";
import type { Transport } from "./connection";
import type { Frame } from "./frame";

const webSocket: Transport = {
  name: "WebSocket",
  open(onFrame, onClosed) {
    const socket = new WebSocket(`${location.origin.replace(/^http/, "ws")}${API}/ws/live`);
    socket.onmessage = (message) => onFrame(JSON.parse(message.data));
    socket.onclose = onClosed;
    return () => socket.close();
  },
};

const serverSentEvents: Transport = {
  name: "SSE",
  open(onFrame, onClosed) {
    const source = new EventSource(`${API}/live/events`);
    source.onmessage = (message) => onFrame(JSON.parse(message.data));
    source.onerror = onClosed;
    return () => source.close();
  },
};

const polling: Transport = {
  name: "polling",
  open(onFrame, onClosed) {
    let closed = false;
    const poll = async () => {
      while (!closed) {
        const frame = await get<Frame>("/live");
        onFrame(frame);
        await new Promise((resume) => setTimeout(resume, frame.poll_interval_ms));
      }
    };
    poll().catch(onClosed);
    return () => {
      closed = true;
    };
  },
};

/** Best first. */
export const TRANSPORTS = [webSocket, serverSentEvents, polling];
