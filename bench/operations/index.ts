import { ALGEBRA_GROUPS } from "./algebra";
import { ARRANGING_GROUPS } from "./arranging";
import { ELEMENT_GROUPS } from "./elements";
import { FILES } from "./files";
import type { Group } from "./operation";

/** Every public operation on arrays has a row here, which a test sees to. */
export const GROUPS: readonly Group[] = [...ELEMENT_GROUPS, ...ARRANGING_GROUPS, ...ALGEBRA_GROUPS, FILES];
