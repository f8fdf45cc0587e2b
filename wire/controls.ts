/** How Jupyter's widgets are named in an output. */
export const WIDGET_MIME_TYPE = "application/vnd.jupyter.widget-view+json";

/** Marks an output's widgets as the controls of `interact`, and holds only `{ version: 1 }`. */
export const CONTROLS_MIME_TYPE = "application/vnd.gramian.controls.v1+json";
