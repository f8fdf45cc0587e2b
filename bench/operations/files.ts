/** Writing a file and reading it back. */
import type { Group } from "./operation";

export const FILES: Group = {
  name: "files",
  sides: [4, 128, 600],
  operations: [
    ['writeNpy("a.npy", A); result = readNpy("a.npy")', "np.save('a.npy', A); result = np.load('a.npy')"],
    ['writeNpz("a.npz", { A }); result = readNpz("a.npz")', "np.savez('a.npz', A=A); result = np.load('a.npz')['A']"],
    ['writeBinary("a.bin", u); result = readBinary("a.bin")', "u.tofile('a.bin'); result = np.fromfile('a.bin')"],
    [
      'writeMat("a.mat", { A }); result = readMat("a.mat")',
      "io.savemat('a.mat', dict(A=A)); result = io.loadmat('a.mat')['A']",
    ],
    [
      'writeCsv("a.csv", A); result = readCsv("a.csv")',
      "np.savetxt('a.csv', A, '%.17g', ','); result = np.loadtxt('a.csv', delimiter=',')",
    ],
    [
      'writeMatrixMarket("a.mtx", T); result = readMatrixMarket("a.mtx")',
      "io.mmwrite('a.mtx', T); result = io.mmread('a.mtx').tocsr()",
    ],
  ],
};
