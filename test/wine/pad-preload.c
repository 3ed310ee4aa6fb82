// Preloaded into Wine. Its device process reads controllers through the host's SDL2, so a virtual joystick made there
// is real hardware to Windows programs. The tests work it over a local socket, a line for each command.
#define _GNU_SOURCE
#include <SDL.h>
#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define CALL(name) ((__typeof__(&name))dlsym(sdl, #name))

static void *sdl;
static int tests;

static int note_rumble(void *slot, Uint16 strong, Uint16 weak) {
  dprintf(tests, "%ld %d %d\n", (long)slot, strong, weak);
  return 0;
}

static SDL_Joystick *attach(long slot, const char *line) {
  static char names[8][64];
  SDL_VirtualJoystickDesc pad = {.version = SDL_VIRTUAL_JOYSTICK_DESC_VERSION, .name = names[slot], .userdata = (void *)slot};
  sscanf(line, "%*s %*d %hu %hu %hu %hu %63[^\n]", &pad.vendor_id, &pad.product_id, &pad.nbuttons, &pad.naxes, names[slot]);
  pad.nhats = 1;
  pad.Rumble = note_rumble;
  return CALL(SDL_JoystickOpen)(CALL(SDL_JoystickAttachVirtualEx)(&pad));
}

static void detach(SDL_Joystick *pad) {
  for (int index = 0; index < CALL(SDL_NumJoysticks)(); index++) {
    if (CALL(SDL_JoystickGetDeviceInstanceID)(index) == CALL(SDL_JoystickInstanceID)(pad)) CALL(SDL_JoystickDetachVirtual)(index);
  }
  CALL(SDL_JoystickClose)(pad);
}

static void *serve(void *unused) {
  while (!(sdl = sdl ? sdl : dlopen("libSDL2-2.0.so.0", RTLD_NOW | RTLD_NOLOAD)) || !CALL(SDL_WasInit)(SDL_INIT_GAMECONTROLLER)) {
    usleep(50000);
  }
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  snprintf(address.sun_path, sizeof address.sun_path, "%s", getenv("TEST_WINE_SOCKET"));
  tests = socket(AF_UNIX, SOCK_STREAM, 0);
  if (connect(tests, (struct sockaddr *)&address, sizeof address) != 0) return unused;

  SDL_Joystick *pads[8];
  FILE *commands = fdopen(tests, "r");
  char line[256], word[16];
  int slot, number, value;
  while (fgets(line, sizeof line, commands)) {
    sscanf(line, "%15s %d %d %d", word, &slot, &number, &value);
    if (!strcmp(word, "attach")) pads[slot] = attach(slot, line);
    if (!strcmp(word, "detach")) detach(pads[slot]);
    if (!strcmp(word, "button")) CALL(SDL_JoystickSetVirtualButton)(pads[slot], number, value);
    if (!strcmp(word, "axis")) CALL(SDL_JoystickSetVirtualAxis)(pads[slot], number, value);
    if (!strcmp(word, "hat")) CALL(SDL_JoystickSetVirtualHat)(pads[slot], number, value);
  }
  return unused;
}

// Wine's signal handlers expect one of its own threads.
__attribute__((constructor)) static void start(void) {
  sigset_t all, before;
  pthread_t thread;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  pthread_create(&thread, NULL, serve, NULL);
  pthread_sigmask(SIG_SETMASK, &before, NULL);
}
