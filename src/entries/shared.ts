/**
 * No export of the package: every file of the build for Node imports this, so all that it names ends up in one file. That is
 * what always loads, and the small modules that several parts share, for which a file each would cost more than they do.
 * These imports form a circle that ends in vocabulary/controls.ts, so none of them may read that module as it loads.
 */
import '../node/manager/shim.js';
import '../node/drivers/device-table.js';
import '../node/drivers/open-device.js';
import '../node/drivers/rumble-refusal.js';
import '../node/drivers/share.js';
import '../node/drivers/evdev/hidraw-on-demand.js';
import '../node/drivers/evdev/permissions.js';
import '../node/drivers/sdl/controller-type.js';
import '../node/drivers/sdl/event-types.js';
import '../node/drivers/sysfs-battery.js';
import '../node/linux/hidraw.js';
import '../node/linux/device-info.js';
import '../node/system/pause.js';
import '../portable/core/effect-player.js';
import '../portable/mapping/es-names.js';
import '../portable/mapping/sdl-format.js';
import '../portable/vocabulary/forces.js';
import '../portable/vocabulary/hardware.js';
import '../portable/vocabulary/motion.js';
import '../portable/vocabulary/raw-state.js';
