/**
 * Runs the task again and again, never two at once, until the returned function is called. A failure is passed over:
 * the connection's banner already tells when the node is out of reach.
 */
export function repeat(pauseMs: number, task: () => Promise<unknown>): () => void {
  let stopped = false;
  const loop = async () => {
    while (!stopped) {
      await task().catch(() => {});
      await new Promise((resume) => setTimeout(resume, pauseMs));
    }
  };
  loop();
  return () => {
    stopped = true;
  };
}
