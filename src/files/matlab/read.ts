import { wrongFormat } from "../io/formats";
import { BOOLEAN_RULE, checkOptions } from "../io/options";
import { bytesAt, checkPath, fileError, withContent } from "../io/source";
import type { Variables } from "../variables/collect";
import { level4Header, readLevel4 } from "./level4";
import { Level5Reader } from "./level5";
import { isOctaveText, OctaveReader } from "./octave";
import { MatlabValues } from "./values";

/** The options of `readMat`. */
export interface MatOptions {
  /** Makes an m×n×k array a list of its k pages, `A(:, :, p)`. Otherwise `A(i, j, p)` is `A[i][j, p]`, as in SciPy. */
  readonly pages?: boolean;
}

/**
 * Reads the variables of a MATLAB `.mat` file, or of a text file that Octave saved, into a record. Arrays come as
 * matrices, dense or sparse, a 1×1 array as a number, text as strings, structs as records and cells as lists.
 *
 * Function handles and objects such as tables are left out, with a warning.
 *
 * @example const { X, y } = readMat("digits.mat")
 * @throws ParseError for a damaged file, one that would expand past the limit, or one saved with `-v7.3`.
 */
export function readMat<T = Variables>(path: string, options: MatOptions = {}): T {
  checkPath(path, "readMat");
  checkOptions("readMat", options, { pages: BOOLEAN_RULE });
  return withContent(path, (source) => {
    const values = new MatlabValues(source, options.pages === true);
    const version = bytesAt(source, 124, 4).toString("latin1");
    if (level4Header(source, 0)) readLevel4(source, values);
    else if (version === "\0\x01IM" || version === "\x01\0MI")
      new Level5Reader(source, version[2] === "I", values).read();
    else if (version === "\0\x02IM" || version === "\x02\0MI") {
      throw fileError(
        path,
        "is a MATLAB v7.3 file, which is HDF5 and cannot be read. In MATLAB, save it in the usual format: " +
          's = load("old.mat"); save("new.mat", "-struct", "s", "-v7")',
      );
    } else if (isOctaveText(source)) new OctaveReader(source, values).read();
    else if (bytesAt(source, 0, 6).toString() === "MATLAB") throw values.damaged("its header is incomplete");
    else throw wrongFormat(source, "a MATLAB or Octave file", "readMat");
    return values.variables.finish() as T;
  });
}
