import js from "@eslint/js";
import globals from "globals";

// These scripts are older than the lint, and are exempt from it. Add none.
const older = [
  "clusterteach/_canvas/handles.js",
  "clusterteach/_canvas/lettering.js",
  "clusterteach/_canvas/player.js",
  "clusterteach/_canvas/upload.js",
  "clusterteach/_publish/assets/book.js",
  "clusterteach/_publish/assets/practice.js",
  "clusterteach/_publish/assets/print_slides.js",
  "clusterteach/_publish/assets/record.js",
  "clusterteach/_publish/assets/slides.js",
  "clusterteach/_publish/assets/speaker.js",
  "tests/browser/label_faults.js",
  "tests/browser/page_faults.js",
  "tests/browser/slide_faults.js",
];

export default [
  { ignores: [".venv/", "site/", "preview/", "my-course/", ...older] },
  js.configs.recommended,
  { languageOptions: { globals: globals.browser } },
  { files: ["clusterteach/_judge/browser/*"], languageOptions: { sourceType: "script" } },
];
