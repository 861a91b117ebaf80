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
  /** Its arguments until it is set, if they are known. */
  defaults?: number[];
}

interface Layer {
  controls: Control[];
  /** It takes a palette. */
  paints: boolean;
}

/** In a canvas's pixels: the corner of a layout, and the distance between two LEDs. */
interface Placement {
  left: number;
  top: number;
  spacing: number;
}

/** It has a `layout` or a `sweep`. */
interface Stage {
  number: number;
  buttons: string[];
  layers: Layer[];
  layout?: Layout;
  /** Its first frame. */
  colors?: number[];
  /** For each of the layout's places, the index of its LED. */
  indices?: (number | null)[];
  has_knob?: boolean;
  listens?: boolean;
  tilts?: boolean;
  sweep?: Sweep;
  peak_ma?: number;
}

/** A frame's place in the sound, and what the microphone then hears. Levels are out of 255. */
interface Moment {
  sound_ms: number;
  heard: { phase: number; bpm: number; onset: number; bands: number[] } | null;
}

interface Readings {
  fps: number | null;
  milliamps: number;
  status: string;
  show: number | null;
  moments: Moment[];
}

interface Problem {
  file: string;
  is_error: boolean;
  message: string;
  help: string | null;
  line: number | null;
  span: [number, number] | null;
  /** To its value, if it is in the project file. */
  path: string[];
}

interface Place {
  list: string;
  index: number;
  layer?: number;
}

type Segment = Partial<Record<"start" | "leds" | "x" | "y" | "width" | "height", number>>;

interface ShowTable {
  effect?: string;
  image?: string;
  text?: string;
  sequence?: string;
  seconds?: number | string;
  layer?: ShowTable | ShowTable[];
  segment?: string;
  blend?: string;
  opacity?: number;
  fit?: string;
  palette?: string;
  controls?: Record<string, Json>;
}

interface Show {
  place: Place;
  value: string | ShowTable;
  /** For each layer, its file or built-in effect. */
  programs: (string | null)[];
  seconds: number | null;
}

interface Field {
  name: string;
  comment: string;
  section: string;
  example: Json;
  value: Json;
  choices: string[];
  matters: boolean;
}

interface Form {
  design: string;
  lists: string[];
  sections: string[];
  shows: Show[];
  fields: Field[];
  segments: [name: string, segment: Json][] | null;
  pins: Field[];
  sends: boolean | null;
}

interface Preview {
  problems: Problem[];
  stage?: Stage | { number: number } | null;
  form?: Form | null;
  questions?: Field[];
}

interface Library {
  built_ins: { name: string; summary: string; tags: string[] }[];
  palettes: string[];
  /** Each named colour, as "#rrggbb". */
  colors: Record<string, string | undefined>;
  gamma: number;
  reference: string;
}

interface Choice {
  title: string;
  designs: { design: string; summary: string; settings: Record<string, string> }[];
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
  sketch: Preview & { stage: Stage | null };
  create: null;
  files: Record<string, ListedFile>;
  save: { version: string } | { clash: ListedFile };
  edit: { text: string; place: Place | null };
  preview: Preview;
  check: { problems: Problem[]; summary: string; shares: number[] };
  song: number;
  inapplicable: string[];
  wiring: { svg: string; list: string };
  library: Library;
  has_tools: boolean;
  run: string;
  progress: { steps: string[]; is_running: boolean };
  stop: null;
}
