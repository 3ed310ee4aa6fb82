/** Devices that systems list as joysticks though they are none. The `allow` option overrides these. */

/** ASRock's LED controller. */
export const NON_PAD_IDS: readonly string[] = ['26ce:01a2'];

/** The extra nodes of keyboards and mice, and the sensor nodes of PlayStation and Switch pads. */
export const NON_PAD_NAMES =
  / (System Control|Consumer Control|Keyboard|Mouse|Motion Sensors|IMU|Touchpad)\)?$|\(IMU\)$/i;
