// The live view in a page of its own, playing the recording that the page holds.

import { App } from "../live/app.js";
import { Recording, unpackElement } from "./source.js";

const dark = matchMedia("(prefers-color-scheme: dark)");
const followSystem = () => document.body.classList.toggle("theme--dark", dark.matches);
dark.addEventListener("change", followSystem);
followSystem();

const contents = await unpackElement(document.querySelector("#contents"));
export default new App(new Recording(contents), document.querySelector("main"), { vary: contents.vary ?? undefined });
