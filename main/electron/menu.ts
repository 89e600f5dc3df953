import type { MenuItemConstructorOptions } from 'electron';
import type { Command, Phase } from '../host/protocol';

export interface MenuState {
  chinese: boolean;
  mac: boolean;
  phase: Phase;
  recent: string[];
  run(command: Command): void;
  open(path: string): void;
}

const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };

/** Items only name a command; the page carries it out, as it does for the same shortcut in a browser. */
export function menuTemplate({ chinese, mac, phase, recent, run, open }: MenuState): MenuItemConstructorOptions[] {
  const say = (english: string, translated: string): string => (chinese ? translated : english);
  const item = (command: Command, label: string, accelerator?: string, enabled = true): MenuItemConstructorOptions => ({
    id: command,
    label,
    accelerator,
    enabled,
    click: () => run(command),
  });
  const running = phase === 'running';
  const file: MenuItemConstructorOptions[] = [
    item('newDirectory', say('New Directory…', '新建数据目录…'), 'CmdOrCtrl+N'),
    item('openDirectory', say('Open Directory…', '打开数据目录…'), 'CmdOrCtrl+Shift+O'),
    item('openFile', say('Open Tablespace File…', '打开表空间文件…')),
    {
      label: say('Open Recent', '最近打开'),
      enabled: recent.length > 0,
      // A single ampersand marks a mnemonic.
      submenu: recent.map((path) => ({ label: path.replaceAll('&', '&&'), click: () => open(path) })),
    },
    SEPARATOR,
    item('openScript', say('Open SQL Script…', '打开 SQL 脚本…'), 'CmdOrCtrl+O'),
    item('saveScript', say('Save SQL Script…', '保存 SQL 脚本…'), 'CmdOrCtrl+S'),
    item('importFile', say('Import SQL or CSV…', '导入 SQL 或 CSV…'), undefined, running),
    SEPARATOR,
    mac ? { role: 'close', label: say('Close Window', '关闭窗口') } : { role: 'quit', label: say('Quit', '退出') },
  ];
  const engine = [
    item('kill', say('Kill', '强制终止'), undefined, running || phase === 'starting' || phase === 'stopping'),
    item('stop', say('Shut Down Cleanly', '正常关闭'), undefined, running),
    item('restart', say('Restart', '重启'), undefined, running || phase === 'dead'),
    SEPARATOR,
    item('clientAccess', say('Connect a MySQL Client…', '连接 MySQL 客户端…'), undefined, running),
  ];
  const view: MenuItemConstructorOptions[] = [
    item('back', say('Back', '后退'), mac ? 'Cmd+[' : 'Alt+Left'),
    item('forward', say('Forward', '前进'), mac ? 'Cmd+]' : 'Alt+Right'),
    SEPARATOR,
    item('toggleSidebar', say('Sidebar', '侧边栏'), 'CmdOrCtrl+B'),
    item('toggleBeside', say('Keep the Console Beside', '控制台并排显示'), 'CmdOrCtrl+\\'),
    SEPARATOR,
    { role: 'zoomIn', label: say('Zoom In', '放大') },
    { role: 'zoomOut', label: say('Zoom Out', '缩小') },
    { role: 'resetZoom', label: say('Actual Size', '实际大小') },
    { role: 'togglefullscreen', label: say('Full Screen', '全屏') },
  ];
  return [
    ...(mac ? [{ role: 'appMenu' } as const] : []),
    { label: say('File', '文件'), submenu: file },
    { role: 'editMenu', label: say('Edit', '编辑') },
    { label: say('Engine', '引擎'), submenu: engine },
    { label: say('View', '视图'), submenu: view },
    ...(mac ? [{ role: 'windowMenu', label: say('Window', '窗口') } as const] : []),
    {
      role: 'help',
      label: say('Help', '帮助'),
      submenu: [item('shortcuts', say('Keyboard Shortcuts', '键盘快捷键'), 'F1')],
    },
  ];
}
