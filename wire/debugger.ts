/** How the path starts that the debugger gives a cell, by which the extension knows to call it by its number. */
export const CELL_PATH_START = "/gramian-cells/";

/** The metadata of a value that the debugger shows. It is in no output, so it is for the kernel to release it. */
export const DEBUGGER_METADATA = "gramian_debugger";
