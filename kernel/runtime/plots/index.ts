export { arrows, type ArrowsOptions, planeMap, quiver, type QuiverOptions } from "./arrows";
export { bar, type BarOptions } from "./bar";
export { figure, subplots, type SubplotsOptions } from "./figure";
export { heatmap } from "./heatmap";
export { contour, type ContourOptions, surface, type SurfaceOptions } from "./heights";
export { histogram } from "./histogram";
export { imshow, type ImshowOptions } from "./imshow";
export type {
  AxesOptions,
  ColorScaleOptions,
  FigureOptions,
  HeatmapOptions,
  HistogramOptions,
  PictureOptions,
  PlotOptions,
  ScatterOptions,
  SeriesOptions,
} from "./options";
export { plot, plot3 } from "./plot";
export { scatter, scatter3 } from "./scatter";
export { spy } from "./spy";
