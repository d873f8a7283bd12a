// Every message between the player and its source. `server/live/session.py` is the other end.
//
// The browser sends a request: what the visitor did, what is on screen, and what it already holds.
// The reply has what it lacks. So the next request mends whatever a lost message left out.
// Numbers travel in one binary buffer (`server/live/wire.py`) and arrive here as typed arrays.

/**
 * Where frames come from: a session on the server, or a recording in the page itself.
 * @typedef {object} Source
 * @property {(request: Request) => Promise<Reply>} ask
 * @property {() => void} close
 */

/** @typedef {{what: string, [detail: string]: any}} Action a `do_` method of `server/live/actions.py` */

/**
 * What each frame should show.
 * @typedef {object} Wanted
 * @property {string | null} [map]
 * @property {{kind: number, column: number, descending: boolean, page: number}} [table]
 * @property {boolean} [compare]
 * @property {number | null} [split] the key of the pin whose map plays beside the live one
 * @property {number | null} [follow] an agent's id
 * @property {any} [pooled] what the charts want of the worker pool, answered once a reply
 */

/**
 * @typedef {object} Holdings
 * @property {boolean} has_model
 * @property {number} model_key
 * @property {number} settings_key
 * @property {number} history_key
 * @property {number} rows
 * @property {string} names_key
 * @property {Record<number, number>} pin_rows by the pin's key
 * @property {string} pins_key
 */

/**
 * Asks for frames to play.
 * @typedef {object} Ahead
 * @property {number | null} after the last period in the buffer; null for the one on screen
 * @property {number} speed periods a second
 * @property {number} rate the most frames a second that this browser can draw
 * @property {number} seconds how much play to send
 */

/**
 * @typedef {object} Asked
 * @property {Action[]} actions
 * @property {number | null} at the period that play has brought the screen to: actions act there
 * @property {boolean} same_view the frame on screen still holds, and need not be sent
 * @property {Ahead | null} ahead
 */

/** @typedef {Asked & Wanted & Holdings} Request */

/**
 * One period, as it is shown.
 * @typedef {object} Frame
 * @property {number} period
 * @property {boolean} ended
 * @property {string | null} stopReason
 * @property {boolean} collapsed
 * @property {Settings} [settings] only when they differ from those of the frame before
 * @property {any} [scene] a `Scene` of `models/core/views.py`, with the map's `name`
 * @property {any} [pinScene] the same map of the pin in the split view
 * @property {number} [pinPeriod]
 * @property {any} [table] see `agent_table` in `server/live/inspector.py`
 * @property {any} [comparison] see `comparison` in `server/live/describe.py`
 * @property {any} [agent] see `Trace.card` in `server/live/inspector.py`
 */

/**
 * Rows of the series from period `first` on. Those after period `reached` are still to be shown.
 * @typedef {object} Rows
 * @property {number} first
 * @property {number} reached
 * @property {Float64Array | Float32Array} values a row after a row
 * @property {string[]} [columns] with the first rows
 */

/**
 * @typedef {object} PinDetails
 * @property {string[]} members
 * @property {{live: string, pin: string}} differs
 * @property {string} link of the live run with this pin beside it; empty if no link can hold them
 */

/** @typedef {{key: number, label: string, slot: number, details?: PinDetails} & Rows} PinRows */

/**
 * @typedef {object} Answer
 * @property {string} [failure] in place of all else
 * @property {Frame[]} frames those to play, in order
 * @property {number} pace milliseconds from each of them to the next
 * @property {boolean} busy there is more to come: ask again at once
 * @property {boolean} [waiting] something is being worked on: ask again soon
 * @property {Model} [model]
 * @property {number} [modelKey] changes when an own model's file is saved
 * @property {{key: number} & Rows} series `key` changes when rows already shown stop being true
 * @property {Record<number, string>} [names] of the agents, by id
 * @property {string} [namesKey]
 * @property {PinRows[]} pins
 * @property {string} [pinsKey]
 * @property {any} [pooled]
 * @property {{watched: boolean, mistake: string, note: string}} [code] the state of the model's source
 */

/**
 * What actions have to tell.
 * @typedef {object} News
 * @property {string} [news]
 * @property {string} [error]
 * @property {string} [lesson] to open
 * @property {Record<string, string>} [view] to restore, from a link
 * @property {boolean} [opened] a scenario file was read
 * @property {string} [goTo] the link of a scenario of another model
 * @property {string} [python]
 * @property {{name: string, type: string, data: Uint8Array<ArrayBuffer>}} [file] to save
 */

/** @typedef {Answer & News & Partial<Frame>} Reply it is itself the frame on screen, if it has a `period` */

/**
 * @typedef {object} Lesson
 * @property {string} name
 * @property {string} title
 * @property {number} minutes
 * @property {string} map
 * @property {string[]} charts
 * @property {string} question
 * @property {string[]} options
 * @property {string} answer
 * @property {string} robustness whether the answer holds under every reading
 * @property {string[]} runs their labels
 * @property {string} intro this and the next three are HTML, rendered by the server
 * @property {string} watch
 * @property {string} explain
 * @property {string} discuss
 */

/**
 * See `describe_model` in `server/live/describe.py`.
 * @typedef {{lessons: Lesson[], maps: any[], charts: any[], params: any[], [part: string]: any}} Model
 */

/**
 * See `describe_settings` there.
 * @typedef {object} RunSettings
 * @property {number} key
 * @property {Record<string, any>} values
 * @property {number} lastPeriod
 * @property {string} link
 * @property {string[]} charts those that apply
 * @property {{period: number, text: string}[]} changes
 */

/** @typedef {RunSettings & Record<string, any>} Settings */

export {};
