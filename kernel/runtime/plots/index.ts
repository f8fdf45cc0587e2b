export { heatmap } from "./heatmap";
export { histogram } from "./histogram";
export type { HeatmapOptions, HistogramOptions, PictureOptions, PlotOptions } from "./options";
export { plot } from "./plot";
export { scatter } from "./scatter";
export { spy } from "./spy";
