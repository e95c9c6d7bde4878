// The page as one file: the engine is inside it.

import { start } from "../page/app.js";
import { find } from "../page/dom.js";
import { workerConnection } from "./connection.js";
import { fullEditor } from "./full-editor.js";

start(fullEditor, workerConnection(find("script", "worker").text, find("script", "engine").text));
