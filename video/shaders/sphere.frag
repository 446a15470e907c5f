uniform sampler2D image;
// The level is given, because the derivatives jump at the back and would draw a seam there.
uniform float level;

void main() {
    vec3 v = ray();
    vec2 place = 0.5 - vec2(atan(v.y, v.x) / (2.0 * PI), atan(v.z, length(v.xy)) / PI);
    colour = vec4(textureLod(image, place, level).rgb, 1.0);
}
