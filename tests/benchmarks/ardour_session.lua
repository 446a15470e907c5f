-- Makes a session that plays a mix through its master bus. For Ardour's Lua interpreter, which has no window:
-- ardour_session.lua FOLDER MIX.wav CHANNELS FRAMES

local folder, mix, channels, frames = arg[1], arg[2], tonumber(arg[3]), tonumber(arg[4])
local rate = 48000

local function makeSession()
    assert(create_session(folder, "mix", rate), "Ardour cannot make a session")
    local master = Session:master_out()
    for _ = 3, channels do
        master:input():add_port("", nil, ARDOUR.DataType("audio"))
        master:output():add_port("", nil, ARDOUR.DataType("audio"))
    end
    local track = Session:new_audio_track(channels, channels, nil, 1, "Mix", ARDOUR.PresentationInfo.max_order,
        ARDOUR.TrackMode.Normal, true, false):front()
    -- A panner would take the channels for speakers, and mix them.
    master:panner_shell():set_bypassed(true)
    track:panner_shell():set_bypassed(true)
    for channel = 0, channels - 1 do
        master:output():audio(channel):disconnect_all()
        track:output():audio(channel):disconnect_all()
        track:output():audio(channel):connect(master:input():audio(channel):name())
    end
    -- Ardour 7.3 can lose its connection to jackd as it becomes the timebase master, and bars are not needed.
    Session:cfg():set_jack_time_master(false)
    Session:save_state("", false, false, false, false, false)
end

-- Only Ardour's window can import a file or set a first loop, so both are written into the saved session.
local function addMixAndLoop()
    local sources, references = "", ""
    for channel = 0, channels - 1 do
        local id = 9000 + channel
        sources = sources ..
            ('<Source name="%s" origin="%s" type="audio" flags="" id="%d" channel="%d"/>'):format(mix, mix, id, channel)
        references = references .. (' source-%d="%d" master-source-%d="%d"'):format(channel, id, channel, id)
    end
    local region = ('<Region name="mix" id="9100" type="audio" start="0" position="0" length="%d" channels="%d"%s/>')
        :format(frames, channels, references)
    local loop = ('<Location id="9200" name="Loop" start="0" end="%d" flags="IsAutoLoop" locked="0"/>'):format(rate)

    local path = folder .. "/mix.ardour"
    local file = assert(io.open(path))
    local text = file:read("a")
        :gsub('id%-counter="%d+"', 'id-counter="10000"')
        :gsub("<Sources/>", function() return "<Sources>" .. sources .. "</Sources>" end)
        :gsub("<Locations/>", "<Locations>" .. loop .. "</Locations>")
        :gsub("(<Playlist [^>]*)/>", "%1>" .. region .. "</Playlist>")
    file:close()
    file = assert(io.open(path, "w"))
    file:write(text)
    file:close()
end

makeSession()
collectgarbage() -- Ardour cannot close a session while Lua holds one of its tracks
close_session()
addMixAndLoop()
