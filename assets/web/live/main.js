// The live view as a widget, in the dashboard and in notebooks.

import { App } from "./app.js";
import { Transport } from "./transport.js";

export default {
  /** @param {{model: import("./transport.js").Widget, el: HTMLElement}} widget */
  render({ model, el: host }) {
    const app = new App(new Transport(model), host);
    return () => app.close();
  },
};
