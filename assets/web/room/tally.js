// A question's choices, with a bar for each round whose votes have been revealed.

import { el } from "../live/dom.js";

/**
 * @typedef {object} Question
 * @property {string} ballot
 * @property {string} text
 * @property {string[]} options
 * @property {number} round
 * @property {boolean} open
 * @property {number[][]} tallies the votes for each option, in each revealed round
 * @property {boolean} hasAnswer
 * @property {number | null} answer
 */

const ROUNDS = ["First vote", "Second vote", "Third vote", "Fourth vote"];

/** @param {number} option */
export const letter = (option) => el("span.letter", { "aria-hidden": true }, String.fromCharCode(65 + option));

/** @param {Question} question */
export const roundName = (question) => (question.round > 1 ? ROUNDS[question.round - 1] : "");

/**
 * @param {Question} question
 * @param {(option: number) => Node | false} extra what goes beside a choice
 */
export function tally({ options, tallies, answer, round }, extra = () => false) {
  /** @param {number} option */
  const bars = (option) =>
    tallies.map((votes, index) => {
      const share = `${Math.round((100 * votes[option]) / (votes.reduce((a, b) => a + b) || 1))}%`;
      return el(index === round - 1 ? "div.votes" : "div.votes.earlier", {},
        round > 1 && el("span.muted", {}, ROUNDS[index]),
        el("span.track", {}, el("span", { style: `width: ${share}` })),
        el("span.count", {}, el("b", {}, String(votes[option])), ` · ${share}`));
    });
  return el("ol.tally", {}, options.map((text, option) =>
    el(option === answer ? "li.right" : "li", {},
      el("div.option", {}, letter(option), el("span.words", {}, text), option === answer && el("span.badge.good", {}, "✓ The answer"), extra(option)),
      bars(option))));
}
