/** Writes docs/api.md from the doc comments of everything that is in scope in a cell. Run it as `npm run docs`. */
import { writeFileSync } from "node:fs";
import { API_PAGE, apiPage } from "./api/page";
import { publicNames } from "./api/public-names";

void apiPage(publicNames()).then((page) => writeFileSync(API_PAGE, page));
