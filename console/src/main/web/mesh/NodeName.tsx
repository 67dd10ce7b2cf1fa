import { colourOf } from "../state/colours";
import { Swatch } from "../ui/parts";

export function NodeName({ id }: { id: string }) {
  return (
    <strong class="node-name">
      <Swatch colour={colourOf(id)} /> {id}
    </strong>
  );
}
