// Loads modules from their text. `script` in server/resources.py gathers them.

/**
 * @param {Record<string, string>} modules by name, each after those that it imports
 * @returns {Promise<any>} the last of them
 */
export function load(modules) {
  const addresses = new Map();
  let last = "";
  for (const [name, text] of Object.entries(modules)) {
    const linked = text.replace(/(?<= from ")innolab:([^"]+)/g, (_, imported) => addresses.get(imported));
    last = URL.createObjectURL(new Blob([`${linked}\n//# sourceURL=${name}`], { type: "text/javascript" }));
    addresses.set(name, last);
  }
  return import(last);
}
