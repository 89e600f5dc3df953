// With RECORD=1, this writes MySQL's results into the files. Read what changed before you commit it.
import fs from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { parseScenario } from '../../engine/scenario/parse';
import { ScenarioPlayer } from '../../engine/scenario/player';
import { withResults } from '../../engine/scenario/write';
import { ReferenceStage } from '../support/reference-stage';
import { describeWithReference } from '../support/reference-suite';
import { differences, SCENARIO_FILES } from '../support/scenario-files';

describeWithReference('the results recorded in the scenarios', () => {
  let stage: ReferenceStage;
  beforeAll(async () => {
    stage = await ReferenceStage.start();
  });

  // The real server's threads race, and on a starved machine a granted lock can still look awaited.
  it.each(SCENARIO_FILES)("of $name are MySQL's", { retry: 2 }, async ({ file }) => {
    const text = fs.readFileSync(file, 'utf8');
    await stage.reset();
    const reports = await new ScenarioPlayer(parseScenario(text), stage).play();
    if (process.env.RECORD)
      fs.writeFileSync(
        file,
        withResults(
          text,
          reports.map(({ results }) => results),
        ),
      );
    else expect(differences(reports)).toEqual([]);
  });
});
