// The page's own types. Those of the server's requests and replies are in server.d.ts.

/** In a canvas's pixels: the corner of a layout, and the distance between two LEDs. */
interface Placement {
  left: number;
  top: number;
  spacing: number;
}

// Tables of the project file, which the server passes on as they are written.

type Segment = Partial<Record<"start" | "leds" | "x" | "y" | "width" | "height", number>>;

interface ShowTable {
  effect?: string;
  image?: string;
  text?: string;
  sequence?: string;
  seconds?: number | string;
  name?: string;
  playlist?: boolean;
  then?: string | string[];
  layer?: ShowTable | ShowTable[];
  segment?: string;
  blend?: string;
  opacity?: number;
  fit?: string;
  palette?: Json;
  controls?: Record<string, Json>;
}

interface RuleTable {
  at?: string;
  pin?: number | string;
  goes?: string;
  button?: string;
  held?: boolean;
  ir?: number;
  do?: string | string[];
  for?: number | string;
  days?: string | string[];
  dates?: string | string[];
  between?: string[];
}
