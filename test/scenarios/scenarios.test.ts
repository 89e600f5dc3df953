import fs from 'node:fs';
import { expect, it } from 'vitest';
import { parseScenario } from '../../engine/scenario/parse';
import { ScenarioPlayer } from '../../engine/scenario/player';
import { SimulatedStage } from '../../engine/scenario/simulated-stage';
import { differences, SCENARIO_FILES } from '../support/scenario-files';

it.each(SCENARIO_FILES)('$name gives the results that MySQL gave', async ({ file }) => {
  const scenario = parseScenario(fs.readFileSync(file, 'utf8'));
  const player = new ScenarioPlayer(scenario, new SimulatedStage(scenario.settings));
  expect(differences(await player.play())).toEqual([]);
});
