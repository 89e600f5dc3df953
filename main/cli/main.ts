#!/usr/bin/env node
import { messageOf } from '../../engine/common/errors';
import { ExitCode } from './options';
import { createProgram } from './program';
import { unlessReaderLeft } from './terminal';

// An open engine must still shut down when its reader has gone.
process.stdout.on('error', unlessReaderLeft);

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    console.error(process.env.INNOSCOPE_DEBUG ? error : `innoscope: ${messageOf(error)}`);
    process.exitCode = ExitCode.Failed;
  });
