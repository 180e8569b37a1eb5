// The keys for words and for letters, as in words.py.
/* global Unreadable, same, spaced, HEDGES, pattern, tidy, splitLabels, inNamedOrder */
/* exported Words, Letters */

const FILLERS = "a an the it its is are this that answer type kind of method clustering";
const DOUBTS = [...HEDGES, "no", "/"];
const BETWEEN = String.raw`[,;\n→+]|->|\bthen\b|(?<!\S)[0-9]+[.)] `;
const BY_LETTERS = 'Name the objects by their letters, as in "AC".';
const holds = (phrase, words) => words.some((word) => ` ${phrase} `.includes(` ${word} `));
const plain = (text) => spaced(tidy(text).replace(/(\S)-|[_.:!()]/g, "$1 ").replace(/[?/]/g, " $& ")).join(" ");
const singular = (phrase) => ` ${phrase} `.replaceAll("ies ", "y ").replace(/(\S{3})s /g, "$1 ");
const asWords = (value) => (Array.isArray(value) ? value : value.split(",")).map(plain);

function Words(key) {
  const answer = asWords(key.answer), known = [key.answer, ...Object.values(key.slips)].flatMap(asWords);
  const synonyms = new Map(Object.entries(key.synonyms ?? {}).map(([word, others]) => [plain(word), asWords(others)]));
  const ordered = (words) => (key.any_order ? [...words].sort() : words);

  function split(text) {
    if (known.includes(plain(text))) return [plain(text)];
    const [values, labels] = splitLabels(tidy(text));
    const noLabel = holds(plain(labels.replaceAll("=", " ")), [...known, ...DOUBTS]);
    const keepAnd = known.some((word) => spaced(word).includes("and"));
    const items = (noLabel ? tidy(text) : values).split(keepAnd ? pattern`${BETWEEN}` : pattern`${BETWEEN}|\band\b|&`).map(plain).filter(Boolean);
    if (items.length !== 1) return items;
    const joined = known.reduce((done, word) => done.replaceAll(word, word.replaceAll(" ", "_")), items[0]);
    const words = spaced(joined).map((word) => word.replaceAll("_", " "));
    return words.length === answer.length ? words : items;
  }

  function standsFor(item, word) {
    const forms = [word, ...(synonyms.get(word) ?? [])].sort((a, b) => b.length - a.length);
    const rest = forms.reduce((left, form) => left.replaceAll(singular(form), " "), singular(item));
    return rest !== singular(item) && word.length > 1 && spaced(rest).every((each) => spaced(singular(FILLERS)).includes(each));
  }

  return {
    form: answer.length === 1 ? "a word or name" : `${answer.length} answers, with commas`,
    miss: (given, target) => (same(ordered(given), ordered(asWords(target))) ? 0 : Infinity),
    read(text) {
      let items = inNamedOrder(split(text), text, key.names);
      if (answer.length > 1 && answer.every((word) => /^[a-z]$/.test(word))) {
        if (items.length === 1) items = [...items[0].replaceAll(" ", "")];
        if (!items.every((item) => /^[a-z]$/.test(item))) throw new Unreadable(BY_LETTERS);
      }
      const words = items.map((item) => (known.includes(item) ? item : known.find((word) => standsFor(item, word)) ?? item));
      for (const word of words.filter((each) => !known.includes(each) && each.includes(" "))) {
        if (holds(word, DOUBTS)) throw new Unreadable('Give one definite answer, without "not", "or" or "maybe".');
        if (holds(word, known)) throw new Unreadable(`"${word}" has words that this check does not know. Give the term alone.`);
      }
      if (words.length !== answer.length && !(words.length && key.any_order)) {
        throw new Unreadable(`Give ${answer.length === 1 ? "one answer" : `${answer.length} answers with commas between`}, not ${words.length}.`);
      }
      return words;
    },
    hint(given) {
      if (answer.length === 1) return "That is not the answer.";
      if (key.any_order && given.length > answer.length) return `The answer has ${answer.length} items, not ${given.length}.`;
      if (key.any_order) return `The answer has ${answer.length} items, and you have ${answer.filter((word) => given.includes(word)).length} of them.`;
      const first = answer.findIndex((word, i) => word !== given[i]);
      return `Look again at ${key.names ? `the one for ${key.names[first]}` : `position ${first} (from 0)`}.`;
    },
  };
}

const Letters = (key) => ({
  form: "letters",
  miss: (given, target) => (given === target ? 0 : Infinity),
  read(text) {
    const letters = splitLabels(tidy(text))[0].replace(/\band\b|[\s,;.&()]/g, "").toUpperCase();
    if (!/^[A-L]+$/.test(letters)) throw new Unreadable(BY_LETTERS);
    return [...new Set(letters)].sort().join("");
  },
  hint(given) {
    const found = [...given].filter((letter) => key.answer.includes(letter)).length;
    return `You have ${found} of the ${key.answer.length} right, and ${given.length - found} wrong.`;
  },
});
