#!/usr/bin/env node
import { messageOf } from '../../engine/common/errors';
import { ExitCode } from './options';
import { createProgram } from './program';

// A reader that has seen enough, such as `head`, is no failure, and an open engine must still shut down.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    console.error(process.env.INNOSCOPE_DEBUG ? error : `innoscope: ${messageOf(error)}`);
    process.exitCode = ExitCode.Failed;
  });
