import { LabIcon } from "@jupyterlab/ui-components";

/** A matrix in its brackets. JupyterLab colours what has the class `jp-icon3` to suit the theme. */
export const variablesIcon = new LabIcon({
  name: "gramian:variables",
  svgstr:
    '<svg xmlns="http://www.w3.org/2000/svg" width="16" viewBox="0 0 24 24"><path class="jp-icon3" fill="#616161" ' +
    'd="M2 3h5v2H4v14h3v2H2zM22 3h-5v2h3v14h-3v2h5zM7 7h4v4H7zM13 7h4v4h-4zM7 13h4v4H7zM13 13h4v4h-4z"/></svg>',
});
