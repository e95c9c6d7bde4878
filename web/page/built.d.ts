// `npm run build` makes built.js. Without a build, the server answers that there is no full editor.
export const fullEditor: import("./editor/editor.js").MakeEditor | null;
