import { loadBundle } from '../../bundle/launch.js';

loadBundle().serve();
