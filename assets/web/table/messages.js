// What the Table tab and `server/pages/table_state.py` tell each other.

/**
 * @typedef {Record<string, string>} Corrections by the names of the command line's options
 * @typedef {{name: string, output: string, multiplier: number}} Industry
 * @typedef {{name: string, label: string, symbol: string, help: string}} Parameter
 *
 * @typedef {object} Assumed an industry's R&D
 * @property {string} kind one of `kinds`, "Mixed", "No match", or "" for the visitor's own numbers
 * @property {[string, string] | null} match its group in the OECD's taxonomy, and what that was matched by
 * @property {[string, string][]} boxes for each parameter, the text and what is wrong with it
 *
 * @typedef {object} Preview null stands where lines are skipped
 * @property {string} sheet
 * @property {(string | null)[]} columns
 * @property {([number, ([string, string] | null)[]] | null)[]} rows each cell is its text and the part that it belongs to
 * @property {[number, number]} size the sheet's rows and columns
 * @property {Corrections} corrections what goes with a place that is pointed at
 *
 * @typedef {object} State
 * @property {{bytes: number, industries: number}} limits
 * @property {"oecd" | "none"} profiles
 * @property {string[]} kinds
 * @property {Parameter[]} parameters
 * @property {string[]} alsoAssumed
 * @property {string} name
 * @property {boolean} wantsPartner whether the file is a supply or use table without the other
 * @property {string[]} sheets
 * @property {string[] | null} supplySheets null unless a supply and a use table are being read
 * @property {Corrections} corrections
 * @property {string} problem
 * @property {{text: string, choices: {about: string, corrections: Corrections}[]} | null} question
 * @property {[string, string][]} summary
 * @property {[string, string][]} lines
 * @property {string[]} warnings
 * @property {Industry[]} industries
 * @property {Assumed[]} assumed
 * @property {string} total
 * @property {Preview | null} preview
 *
 * @typedef {{state: State, refusal: string, note: string}} Reply
 * @typedef {{type: string} & Record<string, unknown>} Request
 */

export const MEGABYTE = 1e6;
