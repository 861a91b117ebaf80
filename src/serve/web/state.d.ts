// The state of the lights. `make types` writes this from the Rust.

type NextRule = {
/**
 * The local time.
 */
time: string,
/**
 * The same for a person, as in "Fri 23:00".
 */
when: string, commands: Array<string>, };

/**
 * While there is no board, all that only a board could tell is null or empty.
 */
type State = {
/**
 * The project's.
 */
name: string, shows: Array<string>, connected: boolean,
/**
 * Why it is not.
 */
problem: string | null, on: boolean | null, level: number | null,
/**
 * It is null while an upload or a stream has the LEDs.
 */
show: string | null, streaming: boolean,
/**
 * Each name with its value.
 */
controls: Record<string, number | boolean | string | null>,
/**
 * Each name with its kind, in the show's order.
 */
control_kinds: Array<[string, string]>, has_text: boolean,
/**
 * It is null too if another program has sent the words.
 */
text: string | null, next_rule: NextRule | null, };
