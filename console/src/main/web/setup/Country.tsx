import { useMemo } from "preact/hooks";
import { put } from "../api/http";
import { type Fields, Form, Select } from "../ui/forms";
import type { AdapterList } from "./Adapters";

const NAMES = new Intl.DisplayNames("en", { type: "region", fallback: "none" });
const LETTERS = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
/** Regions that browsers know and ISO 3166 does not. */
const NOT_COUNTRIES = "AC CP CQ DG EA EU EZ IC QO TA UN XA XB XK ZZ".split(" ");

export function countryName(code: string): string {
  return NAMES.of(code) ?? code;
}

function countries(): Record<string, string> {
  const codes = LETTERS.flatMap((first) => LETTERS.map((second) => first + second)).filter(
    (code) => NAMES.of(code) && new Intl.Locale(`und-${code}`).region === code && !NOT_COUNTRIES.includes(code),
  );
  const named = codes.map((code) => [code, countryName(code)] as const);
  return Object.fromEntries(named.toSorted((a, b) => a[1].localeCompare(b[1])));
}

export function Country({ chosen, onChange }: { chosen: string | null; onChange: (latest: AdapterList) => void }) {
  const options = useMemo(() => ({ "": "Choose one", ...countries() }), []);
  const save = async (field: Fields) => {
    if (!field("country")) throw new Error("choose a country");
    onChange(await put<AdapterList>("/country", { country: field("country") }));
  };
  return (
    <>
      <p>The radio rules of the country where you fly decide which channels the mesh may use.</p>
      <Form key={chosen} submit="Save" needs="admin" run={save}>
        <Select label="Country" name="country" options={options} initial={chosen ?? ""} />
      </Form>
    </>
  );
}
