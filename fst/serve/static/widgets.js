// What a grammar's playground.js may import. See docs/playground.md.

export { alignment } from "./alignment.js";
export { bracketing } from "./bracketing.js";
export { candidates } from "./candidates.js";
export { html, notice, stack, titled, written } from "./dom.js";
export { interlinear } from "./interlinear.js";
export { columns, table } from "./table.js";
