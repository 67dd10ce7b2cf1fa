import { API, path, remove } from "../api/http";
import { useResource } from "../api/resource";
import { useSection } from "../live/sections";
import { ConfirmButton } from "../ui/Dialog";
import { bytes, dateTime } from "../ui/format";
import { Badge, Card, Empty, Problem, Table } from "../ui/parts";

interface Recording {
  name: string;
  bytes: number;
  modified_ms: number;
  active: boolean;
}

export function Recordings() {
  const status = useSection("recording");
  const { value, problem, reload } = useResource<{ recordings: Recording[] }>(
    "/recordings",
    `${status?.recording} ${status?.file}`,
  );
  const actions = ({ name, active }: Recording) => (
    <>
      <a class="button" href={API + path`/recordings/${name}`} download={name}>
        Download
      </a>
      {!active && (
        <ConfirmButton
          label="Delete"
          question={`Delete ${name}?`}
          needs="operator"
          run={() => remove(path`/recordings/${name}`).then(reload)}
        >
          The file is removed from the node, and cannot be brought back.
        </ConfirmButton>
      )}
    </>
  );
  return (
    <Card title="Recordings" aside={status && <span class="hint">{bytes(status.free_bytes)} free</span>}>
      <Problem>{problem}</Problem>
      {value?.recordings.length === 0 && (
        <Empty title="No recordings yet">Press Record on the video to keep a flight.</Empty>
      )}
      {!!value?.recordings.length && (
        <Table
          rows={value.recordings}
          rowKey={(recording) => recording.name}
          columns={[
            { title: "File", cell: ({ name }) => <code>{name}</code> },
            {
              title: "Ended",
              cell: ({ active, modified_ms }) =>
                active ? <Badge tone="critical">Recording</Badge> : dateTime(modified_ms),
            },
            { title: "Size", cell: (recording) => bytes(recording.active && status ? status.bytes : recording.bytes) },
            { title: "", cell: actions },
          ]}
        />
      )}
    </Card>
  );
}
