-- Opens a session on JACK, then runs each line of the input and answers "done". For Ardour's Lua interpreter:
-- ardour_remote.lua FOLDER

local byUser = ARDOUR.TransportRequestSource.TRS_UI

local function samples(seconds)
    return math.floor(seconds * Session:nominal_sample_rate())
end

function leadBy(chase)
    Session:cfg():set_external_sync(chase == "jack")
    ARDOUR.config():set_send_mtc(chase ~= "jack")
end

function locate(seconds)
    Session:request_locate(samples(seconds), false, ARDOUR.LocateTransportDisposition.RollIfAppropriate, byUser)
end

function play()
    Session:request_roll(byUser)
end

function stop()
    Session:request_stop(false, false, byUser)
end

function loop(from, to)
    Session:locations():auto_loop_location():set(Temporal.timepos_t(samples(from)), Temporal.timepos_t(samples(to)))
    Session:request_play_loop(true, false)
end

for backend in AudioEngine:available_backends():iter() do
    if backend.name:find("^JACK") then -- Ardour 8 calls it "JACK/Pipewire"
        AudioEngine:set_backend(backend.name, "ardour", "")
    end
end
assert(load_session(arg[1], "mix"), "Ardour cannot load the session")
for line in io.lines() do
    assert(load(line))()
    io.write("done\n")
    io.flush()
end
