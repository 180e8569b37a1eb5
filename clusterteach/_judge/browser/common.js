// What the files of this folder share. stored.py joins them into one script.
/* exported Unreadable, sum, largest, range, same, spaced, isLetters */

class Unreadable extends Error {}
const sum = (values) => values.reduce((a, b) => a + b, 0);
const largest = (values) => values.flat().reduce((a, b) => Math.max(a, Math.abs(b)), 0);
const range = (n) => [...Array(n).keys()];
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const spaced = (text) => text.split(/\s+/).filter(Boolean);
const isLetters = (text) => /^[a-z]+$/i.test(text);
