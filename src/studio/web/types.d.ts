// What the server's actions answer.

type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** Positions are in LED spacings, with y downward. An LED that faces away has none. */
interface Layout {
  size: [number, number];
  places: ([number, number] | null)[];
  is_screen: boolean;
  points: [number, number, number][] | null;
}

/** Lengths are parts of the photograph's height. */
interface Sweep {
  radians: number;
  pivot: number;
  reach: [number, number];
}

interface Control {
  name: string;
  kind: "slider" | "toggle" | "inputNumber" | "hsvPicker" | "rgbPicker";
}

/** It has a `layout` or a `sweep`. */
interface Stage {
  number: number;
  buttons: string[];
  controls: Control[];
  layout?: Layout;
  /** Its first frame. */
  colors?: number[];
  paints?: boolean;
  tilts?: boolean;
  sweep?: Sweep;
  peak_ma?: number;
}

interface Readings {
  fps: number | null;
  milliamps: number;
  status: string;
}

interface Problem {
  file: string;
  is_error: boolean;
  message: string;
  help: string | null;
  line: number | null;
  span: [number, number] | null;
}

interface Place {
  list: string;
  index: number;
}

interface ShowTable {
  effect?: string;
  image?: string;
  text?: string;
  sequence?: string;
  seconds?: number | string;
  layer?: ShowTable | ShowTable[];
  palette?: string;
  controls?: Record<string, Json>;
}

interface Show {
  place: Place;
  value: string | ShowTable;
  program: string | null;
}

interface Field {
  name: string;
  comment: string;
  example: Json;
  value: Json;
  line: number | null;
  choices: string[];
  matters: boolean;
}

interface Form {
  design: string;
  lists: string[];
  shows: Show[];
  fields: Field[];
  pins: Field[];
  sends: boolean | null;
}

interface Preview {
  problems: Problem[];
  stage?: Stage;
  form?: Form;
  questions?: Field[];
}

interface Library {
  built_ins: { name: string; summary: string }[];
  palettes: string[];
  /** Each named colour, as "#rrggbb". */
  colors: Record<string, string | undefined>;
  reference: string;
}

interface Choice {
  title: string;
  summary?: string;
  design: string;
  settings: Record<string, string>;
}

interface Hello {
  project: string;
  identity: string;
  choices: Choice[];
  largest_file: number;
}

interface ListedFile {
  version: string | null;
  is_text: boolean;
  text: string | null;
}

interface Answers {
  hello: Hello;
  sketch: Preview;
  create: null;
  files: Record<string, ListedFile>;
  save: { version: string } | { clash: ListedFile };
  edit: { text: string; place: Place | null };
  preview: Preview;
  check: { problems: Problem[]; summary: string };
  wiring: { svg: string; list: string };
  library: Library;
  has_tools: boolean;
  run: string;
  progress: { steps: string[]; is_running: boolean };
  stop: null;
}
