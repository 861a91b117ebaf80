// Values as a project file has them, and as a field shows them.

/**
 * @param {Json} value
 * @returns {string}
 */
export function asToml(value) {
  if (Array.isArray(value)) return `[${value.map(asToml).join(", ")}]`;
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  const keyOf = (/** @type {string} */ key) => (/^[\w-]+$/.test(key) ? key : JSON.stringify(key));
  const fields = Object.entries(value).filter(([, field]) => field !== null && field !== undefined);
  return `{ ${fields.map(([key, field]) => `${keyOf(key)} = ${asToml(field)}`).join(", ")} }`;
}

/** @param {Json} value */
export const asText = (value) => (value === null ? "" : typeof value === "string" ? value : asToml(value));

/**
 * The edit that gives a key a value, or takes it away.
 * @param {(string | number)[]} path
 * @param {Json} value
 * @returns {Edit}
 */
export const setting = (path, value) => ({ set: [path, value === null ? null : asToml(value)] });
