import { type Command, InvalidArgumentError, Option } from 'commander';
import { messageOf } from '../../engine/common/errors';
import { parseSetting, SETTING_KEYS, type Settings, SETTINGS, settingText } from '../../engine/common/settings';

/** What a command may exit with, besides 0. `Found`: it ran, and found damage, a difference or an ambiguity. */
export const ExitCode = { Failed: 1, Found: 2, Usage: 64, Cancelled: 130 } as const;

export function wholeNumber(text: string): number {
  if (!/^\d{1,15}$/.test(text)) throw new InvalidArgumentError(`'${text}' is not a whole number.`);
  return Number(text);
}

export function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65535)
    throw new InvalidArgumentError('A port lies between 0 and 65535.');
  return Number(text);
}

export interface EngineOptions {
  adopt: boolean;
  settings: Partial<Settings>;
}

function settingOption(key: keyof Settings): Option {
  const { name, initial, choices } = SETTINGS[key];
  const kind = typeof initial === 'boolean' ? 'ON|OFF' : choices ? 'name' : 'n';
  const description = [choices?.join(', '), initial === 0 ? '' : `(default: ${settingText(initial)})`]
    .filter(Boolean)
    .join(' ');
  return new Option(`--${name.replaceAll('_', '-')} <${kind}>`, description)
    .helpGroup('InnoDB settings, as in MySQL (sizes take K, M or G):')
    .argParser((text) => {
      try {
        return parseSetting(key, text);
      } catch (error) {
        throw new InvalidArgumentError(`${messageOf(error)}.`);
      }
    });
}

/** Gives a command that runs the engine `--adopt` and a flag for each setting. */
export function addEngineOptions(command: Command): Command {
  command.option('--adopt', 'allow writing to a directory that Innoscope did not create');
  for (const key of SETTING_KEYS) command.addOption(settingOption(key));
  return command;
}

export function engineOptionsOf(command: Command): EngineOptions {
  const given = SETTING_KEYS.map((key) => [key, command.getOptionValue(settingOption(key).attributeName()) as unknown]);
  return {
    adopt: command.getOptionValue('adopt') === true,
    settings: Object.fromEntries(given.filter(([, value]) => value !== undefined)) as Partial<Settings>,
  };
}
