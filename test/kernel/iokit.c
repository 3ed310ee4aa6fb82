// Stands in for the few calls that we make of IOKit and Core Foundation, with their signatures, on Linux's sysfs.
// An entry's id is the number of its hidraw node. A device is Apple's copy of another if its serial number says so.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { STRING = 7, DICTIONARY = 18, DATA = 20, BOOLEAN = 21, RUN_LOOP = 43 };

typedef struct {
  unsigned long type;
  long length;
  char bytes[8192];
} Object;

static int unreleased, kept_loops, may_monitor;
static __thread Object run_loop = {RUN_LOOP};

int stand_in_unreleased(void) { return unreleased; }
int stand_in_kept_loops(void) { return kept_loops; }
int stand_in_toggle_input_monitoring(void) { return may_monitor = !may_monitor; }

// Granted is 0 and unknown 2. Only kIOHIDRequestTypeListenEvent is ever granted.
uint32_t IOHIDCheckAccess(uint32_t request) { return request == 1 && may_monitor ? 0 : 2; }

static Object *create(unsigned long type, const char *text) {
  Object *object = calloc(1, sizeof *object);
  object->type = type;
  object->length = strlen(strcpy(object->bytes, text));
  unreleased++;
  return object;
}

static long read_sysfs(uint64_t id, const char *name, Object *into) {
  char path[128];
  snprintf(path, sizeof path, "/sys/class/hidraw/hidraw%lu/device/%s", id, name);
  FILE *file = fopen(path, "r");
  if (!file) return 0;
  into->length = fread(into->bytes, 1, sizeof into->bytes - 1, file);
  fclose(file);
  return into->length;
}

void CFRelease(Object *object) { unreleased--, free(object); }
Object *CFRetain(Object *object) { return kept_loops += object->type == RUN_LOOP, object; }
Object *CFRunLoopGetCurrent(void) { return &run_loop; }
unsigned long CFGetTypeID(Object *object) { return object->type; }
unsigned long CFDataGetTypeID(void) { return DATA; }
unsigned long CFBooleanGetTypeID(void) { return BOOLEAN; }
unsigned long CFStringGetTypeID(void) { return STRING; }
long CFDataGetLength(Object *data) { return data->length; }
const char *CFDataGetBytePtr(Object *data) { return data->bytes; }
unsigned char CFBooleanGetValue(Object *boolean) { return boolean->length; }
Object *CFStringCreateWithCString(void *allocator, const char *text, uint32_t encoding) { return create(STRING, text); }

unsigned char CFStringGetCString(Object *string, char *into, long size, uint32_t encoding) {
  return string->length < size && strcpy(into, string->bytes);
}

Object *IORegistryEntryIDMatching(uint64_t id) {
  Object *matching = create(DICTIONARY, "");
  matching->length = id;
  return matching;
}

uint32_t IOServiceGetMatchingService(uint32_t port, Object *matching) {
  uint32_t id = matching->length, service = read_sysfs(id, "uevent", matching) ? id + 1 : 0;
  CFRelease(matching);
  unreleased += service != 0;
  return service;
}

int IOObjectRelease(uint32_t service) { return unreleased--, 0; }
int IOObjectConformsTo(uint32_t service, const char *name) { return 0; }

Object *IORegistryEntryCreateCFProperty(uint32_t service, Object *key, void *allocator, uint32_t options) {
  Object uevent = {0};
  read_sysfs(service - 1, "uevent", &uevent);
  if (!strcmp(key->bytes, "Transport")) return create(STRING, strstr(uevent.bytes, "HID_ID=0005") ? "Bluetooth" : "USB");
  if (!strcmp(key->bytes, "GCSyntheticDevice")) return strstr(uevent.bytes, "UNIQ=synthetic") ? create(BOOLEAN, "1") : NULL;
  if (strcmp(key->bytes, "ReportDescriptor")) return NULL;
  Object *descriptor = create(DATA, "");
  read_sysfs(service - 1, "report_descriptor", descriptor);
  return descriptor;
}
