// Covers `bounds` (left, bottom, right, top, from -1 to 1) with a strip of two triangles.
uniform vec4 bounds;
out vec2 screen;

void main() {
    screen = mix(bounds.xy, bounds.zw, vec2(gl_VertexID & 1, gl_VertexID >> 1));
    gl_Position = vec4(screen, 0.0, 1.0);
}
