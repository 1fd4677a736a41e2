import { machgen } from './machgen';

machgen('schedule', 'md/rv64/samples/dot.s', '--target', 'rv64');
