// The badge's light sensor. An app that uses it needs the i2c capability.
#pragma once

// 0 to 65535, or a negated errno.
int light_lux(void);
