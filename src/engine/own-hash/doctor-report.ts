// What `hashscope doctor` found on this machine.

export interface Tool {
  kind: 'compiler' | 'runtime' | 'debugger';
  /** What it is for, such as `C++` or `Python`. */
  language: string;
  /** Absent if none was found. */
  program?: string;
  version?: string;
  /** It is the one that Hashscope runs, of several. */
  isUsed?: boolean;
  /** What Hashscope can check with it. */
  checks: string[];
  /** What does not work, and what to do about that. */
  advice?: string;
}

export interface DoctorReport {
  tools: Tool[];
}

export function doctorLines({ tools }: DoctorReport): string[] {
  const hasRival = (tool: Tool): boolean =>
    tools.some((other) => other !== tool && other.kind === tool.kind && other.language === tool.language);
  return tools.flatMap((tool, at) => {
    const { kind, language, program, version, isUsed, checks, advice } = tool;
    const found = program ? `${program}${version ? `, version ${version}` : ''}` : 'none was found';
    return [
      ...(at > 0 ? [''] : []),
      `${language} ${kind}: ${found}.${isUsed && hasRival(tool) ? ' Hashscope uses this one.' : ''}`,
      ...(checks.length > 0 ? [`  It can check ${checks.join('; ')}.`] : []),
      ...(advice ? [`  ${advice}`] : []),
    ];
  });
}
