/** The programs that run a user's code. */
export interface Toolchain {
  compiler?: string;
  compilerArguments?: string[];
  python?: string;
}
