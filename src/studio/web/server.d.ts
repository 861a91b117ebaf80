// The server's actions, with their requests and replies. `make types` writes this from the Rust.

type Agenda = {
/**
 * A local time. The others are minutes from that.
 */
start: string,
/**
 * Each with its rule's place in the list.
 */
firings: Array<[number, number]>,
/**
 * For each rule, when it next fires, if that is within a year.
 */
next_firings: { [key in number]: string },
/**
 * Each time from which the lights are on, or off, if no one touches them.
 */
changes: Array<[number, boolean]>, };

type AgendaRequest = { overlay: Overlay,
/**
 * With none, the day begins with the present hour.
 */
day: string | null, };

type Answers = { design: string,
/**
 * Each value as `--set` takes it.
 */
settings: { [key in string]: string },
/**
 * The key that was answered last, unless the design has been chosen since.
 */
changed?: string | null, };

type Checked = { problems: Array<Problem>,
/**
 * What `glowgate check` says.
 */
summary: string,
/**
 * Each layer's part of a frame's time.
 */
shares: Array<number>, };

/**
 * A kind of LEDs.
 */
type Choice = { title: string, designs: Array<DesignChoice>, };

/**
 * Something in a program that a project can give a value.
 */
type Control = {
/**
 * As a project names it.
 */
name: string,
/**
 * How the name of its function begins.
 */
kind: "slider" | "toggle" | "inputNumber" | "hsvPicker" | "rgbPicker",
/**
 * What the program gives it until the project does.
 */
defaults: Array<number> | null, };

/**
 * What a stage is to hear, and from where.
 */
type Cue = {
/**
 * With none, it is the built-in beat.
 */
song?: number | null, at_ms: number, };

type DesignChoice = { design: string, summary: string,
/**
 * The answers that it begins with.
 */
settings: { [key in string]: string }, };

type Edit = { "set": [Array<PathSegment>, string | null] } | { "rename": [Array<PathSegment>, string] } | { "remove": Place } | { "move": [Place, number] } | { "add_built_in": { name: string, copied: boolean, } } | { "add_text": string } | { "add_rule": string } | { "add_file": string } | { "make_editable": Place } | { "all": Array<Edit> };

type EditRequest = { overlay: Overlay, edit: Edit,
/**
 * What is added becomes a layer of this show, and not a show of its own.
 */
onto?: Place | null,
/**
 * More keys for what is added, as a TOML table.
 */
with?: string | null,
/**
 * The answer to a [`Mismatch`]: whether the project is to have as many LEDs as the map.
 */
takes_map_leds?: boolean | null, };

type Edited = { text: string,
/**
 * Where a show has been put.
 */
place: Place | null,
/**
 * With one, nothing has been changed, and the edit must be asked for again with an answer.
 */
mismatch: Mismatch | null, };

type Empty = Record<symbol, never>;

type Field = { name: string, comment: string,
/**
 * The heading that it stands under.
 */
section: string | null,
/**
 * Its default, or else a sample.
 */
example: Json, value: Json, choices: Array<string>,
/**
 * It is set, or the design reads it with the present settings.
 */
matters: boolean, };

/**
 * What goes before the colours of a film's frames.
 */
type Film = { layout: Layout, frame_ms: number, };

type FilmRequest = { design: string,
/**
 * Of a built-in show.
 */
name: string, overlay: Overlay, };

type Finding = { problem: Problem,
/**
 * The show that has it, if it is not the settings'.
 */
show: Place | null,
/**
 * The project file does not have it as it is saved.
 */
is_new: boolean, };

type Form = { design: string,
/**
 * The keys that list what it plays.
 */
lists: Array<string>, shows: Array<Show>, sections: Array<string>, fields: Array<Field>,
/**
 * The settings that stand under the playlist.
 */
playback: Array<Field>,
/**
 * Each with its name, in the file's order, if the design can have any.
 */
segments: Array<[string, Json]> | null,
/**
 * The index of each LED that a segment has, unless it has a mistake.
 */
segment_leds: { [key in string]: Array<number> },
/**
 * In the file's order, if the design can have any.
 */
rules: RuleTable[] | null,
/**
 * The project's own.
 */
palettes: Array<Swatch>,
/**
 * What commands call each show.
 */
show_names: Array<string>, pins: Array<Field>,
/**
 * It takes uploads or streams. That is unknown while the settings are wrong.
 */
sends: boolean | null, };

type FrameRequest = { stage: number, frames: number, gestures: Array<Gesture>,
/**
 * Where the song is that the page is playing. Frames from before then would come too late.
 */
song_ms: number, };

type GalleryEntry = { name: string, summary: string, tags: Array<string>, controls: Array<Control>, };

type Gesture = "pattern" | "brightness" | { "tilt": [number, number] } | { "turn": number } | { "hold": boolean } | { "pin": [number, boolean] } | { "key": number };

/**
 * Each is out of 255, but for the tempo, which is in beats a minute.
 */
type Heard = { phase: number, bpm: number, onset: number, bands: Array<number>, };

type Hello = {
/**
 * The project file's name.
 */
project: string,
/**
 * Its whole path, which tells it from any other project that has had the same port.
 */
project_path: string, choices: Array<Choice>,
/**
 * The most bytes that a dropped file may have.
 */
largest_file: number, };

type Job = { "build": { flashes: boolean, fetches_tools: boolean, } } | { "send": Scene };

type JobState = { steps: Array<string>, is_running: boolean, };

/**
 * A value of the project file.
 */
type Json = null | boolean | number | number | string | Array<Json> | { [key in string]: Json };

/**
 * One layer of a show; a show with none is its own.
 */
type Layer = { controls: Array<Control>,
/**
 * It takes a palette.
 */
paints: boolean, };

/**
 * Positions in units of the distance between neighbouring LEDs, with y downward.
 */
type Layout = { size: [number, number],
/**
 * For each LED of a picture; `None` for one that faces away.
 */
places: Array<[number, number] | null>,
/**
 * The LEDs are close together and show pictures, as a screen does.
 */
is_screen: boolean,
/**
 * For LEDs that fill a space: each one's x, y and depth, at any scale.
 */
points: Array<[number, number, number]> | null, };

/**
 * What the page shows of a design, whatever its settings.
 */
type Library = { built_ins: Array<GalleryEntry>, palettes: Array<Swatch>,
/**
 * Each named colour, and temperatures such as "2700k", as "#rrggbb".
 */
colors: { [key in string]: string }, gamma: number,
/**
 * The manual of its language, in Markdown.
 */
reference: string, };

type LibraryRequest = { design: string, };

type ListedFile = {
/**
 * A digest or a time stamp, which changes with the file. A missing file has none.
 */
version: string | null, is_text: boolean,
/**
 * The file's text, but only if the page has another version of it.
 */
text: string | null, };

/**
 * A map is for another number of LEDs than the project has.
 */
type Mismatch = { map_leds: number,
/**
 * The project may keep its number, as the map then only leaves some LEDs out.
 */
may_keep: boolean, };

/**
 * A frame's place in the sound, and what the microphone then hears.
 */
type Moment = { sound_ms: number, heard: Heard | null, };

type Opened = StageInfo | { number: number, };

/**
 * The text of each file that is not to be read from the disk. The default has none.
 */
type Overlay = { [key in string]: string };

/**
 * One part of the path to a value, as in `show`, 2, `seconds`.
 */
type PathSegment = string | number;

/**
 * A show's place in one of those lists.
 */
type Place = { list: string, index: number,
/**
 * One of its layers, from the lowest.
 */
layer?: number, };

type Previewed = {
/**
 * There is none if the show cannot be played.
 */
stage: Opened | null, problems: Array<Problem>,
/**
 * There is none if the design cannot be told.
 */
form: Form | null, };

type Problem = { file: string, is_error: boolean, message: string, help: string | null,
/**
 * From 1.
 */
line: number | null,
/**
 * Counted in UTF-16 units, as JavaScript's strings are.
 */
span: [number, number] | null,
/**
 * The keys and places that lead to its value, if it is in the project file.
 */
path: Array<string>, };

/**
 * What goes before the colours of a step's frames.
 */
type Readings = { fps: number | null, milliamps: number, status: string,
/**
 * Its program has run for ever, or halted with a fault.
 */
has_failed: boolean,
/**
 * The playlist's present show.
 */
show: number | null,
/**
 * One for each frame.
 */
moments: Array<Moment>, };

type Save = { name: string, text: string,
/**
 * The version that the text was made from.
 */
base: string | null,
/**
 * A copy of the version that is replaced is to be kept.
 */
keeps_copy: boolean, };

type Saved = { "version": string } | { "clash": ListedFile };

type Scene = { overlay: Overlay,
/**
 * A show to play alone.
 */
solo?: Place | null,
/**
 * Or a built-in one, to try.
 */
built_in?: string | null,
/**
 * The other keys of the show that is tried, as a TOML table.
 */
trial?: string | null,
/**
 * Or all of them, as after this many presses of the pattern button.
 */
presses?: number | null,
/**
 * The local time that they begin at, if not now.
 */
date?: string | null, start_ms: number, cue: Cue,
/**
 * The stage that the page is playing.
 */
stage?: number | null,
/**
 * That is not to play on, even if only its controls have changed.
 */
restarts: boolean, };

type Show = { place: Place, value: string | ShowTable,
/**
 * For each layer, its file or built-in effect.
 */
programs: Array<string | null>, seconds: number | null, };

/**
 * A preview of the project that some answers would create, and the questions that are left.
 */
type Sketch = { stage: Opened | null, problems: Array<Problem>, questions: Array<Field>,
/**
 * The answers that no longer apply, and that have been left out.
 */
dropped: Array<string>, };

/**
 * What the page needs to draw a show. It has a `layout` or a `sweep`.
 */
type StageInfo = { number: number, buttons: Array<string>, layers: Array<Layer>, layout: Layout | null,
/**
 * Its first frame.
 */
colors: Array<number>,
/**
 * For each of the layout's places, the index of its LED, if segments can be made of them.
 */
indices: Array<number | null>,
/**
 * Its program has run for ever, or halted with a fault, before the first frame.
 */
has_failed: boolean, has_knob: boolean, listens: boolean, tilts: boolean, sweep: Sweep | null,
/**
 * Of a sweep.
 */
peak_ma: number, };

/**
 * A palette, as a screen shows it.
 */
type Swatch = { name: string,
/**
 * Places from 0 to 1, each with its colour as "#rrggbb".
 */
stops: Array<[number, string]>, };

/**
 * The arc that draws a photograph. Lengths are parts of its height; the pivot is below the middle of its top edge.
 */
type Sweep = { radians: number, pivot: number,
/**
 * From the pivot to the first LED, and to the last.
 */
reach: [number, number], };

type WiringDiagram = { svg: string, list: string, };

interface Actions {
  hello: { request: Empty; reply: Hello };
  sketch: { request: Answers; reply: Sketch };
  create: { request: Answers; reply: null };
  files: { request: { [key in string]: string }; reply: { [key in string]: ListedFile } };
  save: { request: Save; reply: Saved };
  edit: { request: EditRequest; reply: Edited };
  song: { request: string; reply: number };
  inapplicable: { request: Overlay; reply: Array<string> };
  preview: { request: Scene; reply: Previewed };
  check: { request: Scene; reply: Checked };
  review: { request: Overlay; reply: Array<Finding> };
  wiring: { request: Overlay; reply: WiringDiagram };
  agenda: { request: AgendaRequest; reply: Agenda };
  step: { request: FrameRequest; reply: Readings };
  library: { request: LibraryRequest; reply: Library };
  film: { request: FilmRequest; reply: Film };
  has_tools: { request: Empty; reply: boolean };
  run: { request: Job; reply: string };
  progress: { request: Empty; reply: JobState };
  stop: { request: Empty; reply: null };
  bitstream: { request: Empty; reply: Array<number> };
}
