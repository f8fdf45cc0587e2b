export { convolve } from "./convolve";
export { interp, trapezoid } from "./curves";
export { fft, fft2, fftFrequencies, ifft, ifft2 } from "./fft";
export { ode } from "./ode";
export { polyfit, polyval, roots } from "./polynomials";
