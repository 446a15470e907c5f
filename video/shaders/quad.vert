// Covers `bounds` (left, bottom, right, top, from -1 to 1) with a strip of two triangles.
uniform vec4 bounds;
out vec2 screen;
out vec2 corner; // from 0 to 1

void main() {
    corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    screen = mix(bounds.xy, bounds.zw, corner);
    gl_Position = vec4(screen, 0.0, 1.0);
}
