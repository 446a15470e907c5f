// On the flat view: outlines what the viewer faces, rings its centre, and dims the rest.
float line(float distance, float pixels) {
    return clamp(0.5 + 0.5 * pixels - abs(distance) / max(length(vec2(dFdx(distance), dFdy(distance))), 1e-6), 0.0, 1.0);
}

void main() {
    vec3 v = ray() * head;
    float outside = max(abs(v.y) / halfExtent.x, abs(v.z) / halfExtent.y) - v.x;
    float ring = length(v - vec3(1.0, 0.0, 0.0)) - 0.04;
    float light = max(0.8 * line(outside, 1.5), line(ring, 2.5));
    float shade = max(outside > 0.0 ? 0.3 : 0.0, 0.6 * line(ring, 5.0));
    colour = vec4(light * vec3(0.55, 0.9, 1.0), max(light, shade));
}
