/**
 * No export of the package: every file of the build for Node imports this, so all that it names ends up in one file. That is
 * what always loads, and the small modules that several parts share, for which a file each would cost more than they do.
 * These imports form a circle that ends in vocabulary/controls.ts, so none of them may read that module as it loads.
 */
import '../node/manager/shim.js';
import '../node/devices/environment.js';
import '../node/devices/hid/link.js';
import '../node/devices/linux/sys/input.js';
import '../node/devices/open-device.js';
import '../node/devices/outputs.js';
import '../node/devices/playing.js';
import '../node/files/decode.js';
import '../node/system/block.js';
import '../portable/core/effect-player.js';
import '../portable/hid/dualsense-effects.js';
import '../portable/mapping/es-names.js';
import '../portable/mapping/sdl-format.js';
import '../portable/vocabulary/forces.js';
import '../portable/vocabulary/hardware.js';
import '../portable/vocabulary/motion.js';
import '../portable/vocabulary/raw-state.js';
