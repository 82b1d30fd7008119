import { doctorLines } from '../engine/own-hash/doctor-report';
import type { Toolchain } from '../engine/own-hash/toolchain';
import { doctor as examine } from '../system/doctor/doctor';
import { printJson, printLines } from './output';

export async function doctor({ json, ...toolchain }: Toolchain & { json?: boolean }): Promise<void> {
  const report = await examine(toolchain);
  if (json) printJson(report);
  else printLines(doctorLines(report));
}
