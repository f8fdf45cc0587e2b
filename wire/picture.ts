/**
 * Marks an output whose `image/svg+xml` is a picture of ours, and holds only `{ version: 1 }`. JupyterLab shows no SVG
 * output until a notebook is trusted, so the extension shows a marked one as an image, in which no script can run.
 */
export const PICTURE_MIME_TYPE = "application/vnd.gramian.picture.v1+json";
