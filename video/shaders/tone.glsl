// The twin of video/picture/colour_tables.cpp, which names the sources. The preamble may define PQ or HLG, and
// WIDE_GAMUT.
#if defined(PQ) || defined(HLG)
const float M1 = 2610.0 / 16384.0;
const float M2 = 2523.0 / 32.0;
const float C1 = 3424.0 / 4096.0;
const float C2 = 2413.0 / 128.0;
const float C3 = 2392.0 / 128.0;
const float WHITE_NITS = 203.0;
const float PEAK_NITS = 1000.0;

vec3 nitsOfPq(vec3 code) {
    vec3 root = pow(max(code, 1e-9), vec3(1.0 / M2));
    return 10000.0 * pow(max(root - C1, 1e-6) / (C2 - C3 * root), vec3(1.0 / M1));
}

float pqOfNits(float nits) {
    float power = pow(nits / 10000.0, M1);
    return pow((C1 + C2 * power) / (1.0 + C3 * power), M2);
}

vec3 toneMapped(vec3 code) {
#ifdef PQ
    vec3 nits = nitsOfPq(code);
#else
    vec3 scene = mix(code * code / 3.0, (exp((code - 0.55991073) / 0.17883277) + 0.28466892) / 12.0, step(0.5, code));
    vec3 nits = PEAK_NITS * pow(max(dot(scene, vec3(0.2627, 0.6780, 0.0593)), 1e-9), 0.2) * scene;
#endif
    float largest = max(max(nits.r, nits.g), max(nits.b, 1e-5));
    float peak = pqOfNits(PEAK_NITS);
    float white = pqOfNits(WHITE_NITS) / peak;
    float knee = 1.5 * white - 0.5;
    float t = (min(pqOfNits(largest) / peak, 1.0) - knee) / (1.0 - knee);
    float bent = mix(knee, white, smoothstep(0.0, 1.0, t)) + t * (1.0 - t) * (1.0 - t) * (1.0 - knee);
    vec3 light = nits / WHITE_NITS * (t <= 0.0 ? 1.0 : nitsOfPq(vec3(peak * bent)).r / largest);
#ifdef WIDE_GAMUT
    light *= mat3(1.6605, -0.5876, -0.0728, -0.1246, 1.1329, -0.0083, -0.0182, -0.1006, 1.1187);
#endif
    return pow(clamp(light, 1e-9, 1.0), vec3(1.0 / 2.4));
}
#else
vec3 toneMapped(vec3 code) {
    return code;
}
#endif
