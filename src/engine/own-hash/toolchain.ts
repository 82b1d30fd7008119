/** The programs that run a user's code. */
export interface Toolchain {
  compiler?: string;
  compilerArguments?: string[];
  python?: string;
  /** Where relative paths in the above start; by default the working directory. */
  base?: string;
  /** A folder to make for temporary files; by default they go straight into the system's. */
  scratch?: string;
}
