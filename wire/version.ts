/** The version of everything that the kernel and the extension say to each other. Each request and reply carries it. */
export const WIRE_VERSION = 1;
