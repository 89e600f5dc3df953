import { randomInt } from 'node:crypto';
import { type Clock, realClock } from './clock';
import type { CrashPoint } from './crash-points';
import type { Disk } from './disk';
import { Random } from './random';
import { RealDisk } from './real-disk';
import { SimulatedClock } from './simulated-clock';
import { SimulatedDisk } from './simulated-disk';

/** All that the engine knows of the world. */
export interface Environment {
  disk: Disk;
  clock: Clock;
  random: Random;
  /** Told of each crash point on the way past. To crash there, it stops the disk and throws. */
  reach?: (point: CrashPoint) => void;
}

export interface SimulatedEnvironment extends Environment {
  disk: SimulatedDisk;
  clock: SimulatedClock;
}

export function realEnvironment(directory: string): Environment {
  return { disk: new RealDisk(directory), clock: realClock, random: new Random(randomInt(2 ** 32)) };
}

/** Nothing happens in it until its clock is run. */
export function simulatedEnvironment(seed: number, medium?: Disk): SimulatedEnvironment {
  const random = new Random(seed);
  const clock = new SimulatedClock();
  return { disk: new SimulatedDisk(clock, random.fork(), medium), clock, random };
}
