// Text as people type it, as in typed.py.
/* global spaced */
/* exported LETTER, HEDGES, pattern, tidy, splitLabels, inNamedOrder */

const LETTER = "[a-zß-öø-ɏα-ορ-ω_]";
const HEDGES = spaced("not non never neither nor isnt or either maybe perhaps probably possibly ?");
const LABEL = /(?:\([^()=]*\)|[^,;()\n=])*=/g;
const pattern = (strings, ...parts) => new RegExp(String.raw(strings, ...parts), "gu");
const tidy = (text) => text.normalize("NFKC").toLowerCase().replace(/[−–—‐‑]/g, "-")
  .replace(/[[{]/g, "(").replace(/[\]}]/g, ")").replace(/['"‘’“”`$]/g, "").trim();

function splitLabels(tidied) {
  const text = tidied.replace(/[:≈]|\b(?:is|are)\b(?! the | my )/g, "=")
    .replace(pattern`(?:\band\b|(?<=[0-9%)])\s+(?!log|exp)(?=${LETTER}))(?=[^,;\n]*=)`, ";");
  return [text.replace(LABEL, ";"), (text.match(LABEL) ?? []).join(" ")];
}

function inNamedOrder(items, text, names) {
  if (items.length !== names?.length) return items;
  const phraseOf = (each) => ` ${(tidy(each).match(pattern`(?:${LETTER}|[0-9])+`) ?? []).filter((word) => word !== "the").join(" ")} `;
  const words = phraseOf(text), phrases = names.map(phraseOf), places = phrases.map((phrase) => words.indexOf(phrase));
  const once = (phrase, i) => pattern`^ ${LETTER}`.test(phrase) && places[i] >= 0 && places[i] === words.lastIndexOf(phrase);
  if (!phrases.every(once) || new Set(places).size < places.length) return items;
  return places.map((place) => items[places.filter((other) => other < place).length]);
}
